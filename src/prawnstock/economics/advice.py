"""The released name of `prawnstock.optimum_advice`, which the advice imports without the models."""

from prawnstock.optimum_advice import advise_by_optimum

__all__ = ["advise_by_optimum"]
