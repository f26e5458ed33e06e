"""Importing this sets JAX up. Every module that uses JAX must, if only through another."""

import os

import jax

# The models are long loops of small steps. XLA runs such a loop several times as fast when it is
# compiled whole, which by default it does only for the very smallest.
_FLAGS = ["--xla_backend_extra_options=xla_cpu_small_while_loop_byte_threshold=100000000"]
if jax.__version__.startswith("0.10."):  # an XLA that does not know a flag aborts
    _FLAGS.append("--xla_cpu_use_fusion_emitters=false")  # halves the time to compile
os.environ.setdefault("XLA_FLAGS", " ".join(_FLAGS))

jax.config.update("jax_enable_x64", True)
jax.config.update("jax_cpu_enable_async_dispatch", False)
