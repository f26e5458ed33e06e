"""The normal distribution's part in an interval."""

from statistics import NormalDist


def z_of(level: float) -> float:
    """How many standard errors a central interval reaches to either side: 1.645 for 0.9."""
    return NormalDist().inv_cdf((1 + level) / 2)


PROFILE_LIMIT = 1.92
"""How far −lnL rises at the ends of a 95% profile interval."""
