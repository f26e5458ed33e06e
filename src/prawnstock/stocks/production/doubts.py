"""Cautions about settings that earlier releases offered as the usual ones."""

from prawnstock.stocks.production.settings import AssessmentSettings, BiologySettings

_UPGRADE = "The manual's page on upgrading gives the change."
# What `prawnstock init` once wrote, as a misreading of Plagányi et al. (2022). The growth curve
# tells that stock from another that happens to share one of the values.
_MISREAD_CURVE = (49.64, 0.0053)
_MISREAD = {
    "steepness": 0.6,
    "spawning": [0.3, 0.05, 0.05, 0.6],
    "growth.age_days": [457, 182, 273, 365],
}


def about_biology(biology: BiologySettings) -> list[str]:
    given = (biology.steepness, biology.spawning, biology.growth.age_days)
    kept = [key for (key, old), value in zip(_MISREAD.items(), given, strict=True) if value == old]
    if not kept or biology.growth.curve != _MISREAD_CURVE:
        return []
    return [
        f"The biology ({', '.join(kept)}) is an earlier reading of Plagányi et al. (2022) that "
        "does not reproduce their results: it gives a far more resilient stock, whose status "
        f"differs from theirs by about 20%. {_UPGRADE}"
    ]


def about_estimator(settings: AssessmentSettings) -> list[str]:
    """A fixed q sets the tonnage, whatever the estimator."""
    method, remedy = settings.estimation.method, "assessment.estimation.method: random_effects"
    if method == "penalised" and settings.catchability is None:
        return [
            "This fit is by the published method. In simulations its tonnages are a quarter to a "
            f"third too low, and its intervals too narrow. The recommended one is {remedy}."
        ]
    if method == "laplace":
        return [
            f"This fit assumes that σR is {settings.recruitment.sigma:g}. If it is really smaller, "
            f"the tonnages and a TAE by projection can be far too high. To estimate it, set "
            f"{remedy}."
        ]
    return []
