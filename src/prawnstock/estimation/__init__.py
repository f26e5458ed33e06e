"""The optimiser and standard errors, written once for every model."""

import prawnstock.models  # noqa: F401 - switches JAX to double precision
from prawnstock.estimation.interface import Fit, Model, Parameters, Subject
from prawnstock.estimation.intervals import Estimate, delta_method
from prawnstock.estimation.laplace import fit_laplace
from prawnstock.estimation.optimise import components, evaluate, fit

__all__ = [
    "Estimate",
    "Fit",
    "Model",
    "Parameters",
    "Subject",
    "components",
    "delta_method",
    "evaluate",
    "fit",
    "fit_laplace",
]
