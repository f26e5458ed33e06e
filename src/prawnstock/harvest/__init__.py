"""Reference points, the control rule and projection."""

import prawnstock.models  # noqa: F401 - switches JAX to double precision
