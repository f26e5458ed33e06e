"""The optimiser and standard errors, written once for every model."""

import prawnstock.models  # noqa: F401 - switches JAX to double precision
from prawnstock.estimation.interface import Model, Parameters
from prawnstock.estimation.intervals import Estimate, delta_method
from prawnstock.estimation.optimise import Fit, fit

__all__ = ["Estimate", "Fit", "Model", "Parameters", "delta_method", "fit"]
