"""The optimiser and standard errors, written once for every model."""

import prawnstock.numerics.double_precision  # noqa: F401
from prawnstock.numerics.estimation.interface import Fit, Model, Parameters, Subject
from prawnstock.numerics.estimation.intervals import Estimate, delta_method
from prawnstock.numerics.estimation.laplace import fit_laplace
from prawnstock.numerics.estimation.optimise import components, evaluate, fit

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
