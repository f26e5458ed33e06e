"""Population dynamics as pure JAX functions, in double precision."""

import jax

jax.config.update("jax_enable_x64", True)
