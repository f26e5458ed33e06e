"""Management strategy evaluation (Blamey et al. 2020)."""

from prawnstock.mse.evaluation import evaluate_strategies
from prawnstock.mse.operating import fit_operating_models
from prawnstock.mse.rules import Situation

__all__ = ["Situation", "evaluate_strategies", "fit_operating_models"]
