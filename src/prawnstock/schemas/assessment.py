"""The columns of the tables of the fit and the advice."""

from prawnstock.schemas.columns import (
    AMOUNT,
    ESTIMATE,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_INT,
    MAYBE_NUMBER,
    MAYBE_TEXT,
    NUMBER,
    TEXT,
    one_of,
)
from prawnstock.schemas.table import Table

USABLE = ("converged", "replayed")
"""The statuses of `assessment/fit` that advice may rest on."""

ASSESSMENT = [
    Table(
        "assessment/fit",
        "The verdict on the fit (one row); without `scale_known`, no tonnage is given",
        {
            "year": INT,
            "status": one_of(*USABLE, "failed", "not_run"),
            "reason": TEXT,
            "objective": MAYBE_NUMBER,
            "max_gradient": MAYBE_AMOUNT,
            "log_k_se": MAYBE_AMOUNT,
            "observations": MAYBE_INT,
            "parameters": MAYBE_INT,
            "leans_on_floor": FLAG,
            "scale_known": FLAG,
        },
        version=2,
    ),
    Table(
        "assessment/objective",
        "A component of the negative log likelihood",
        {"component": TEXT, "value": MAYBE_NUMBER},
        ["component"],
    ),
    Table(
        "assessment/parameters",
        "A parameter, on its natural scale",
        {
            "name": TEXT,
            "estimate": MAYBE_NUMBER,
            "se": MAYBE_AMOUNT,
            "lower": MAYBE_NUMBER,
            "upper": MAYBE_NUMBER,
            "treatment": one_of("estimated", "closed_form", "fixed"),
        },
        ["name"],
    ),
    Table(
        "assessment/trajectory",
        "A year's spawning biomass",
        {"year": INT, "spawning_biomass_t": AMOUNT, "lower": AMOUNT, "upper": AMOUNT},
        ["year"],
    ),
    Table(
        "assessment/derived",
        "A derived quantity in a year, or in one period of it",
        {"quantity": TEXT, "year": INT, "period": MAYBE_INT, **ESTIMATE, "se": AMOUNT},
    ),
    Table(
        "assessment/observations",
        "A fitted observation; annual ones have no period",
        {
            "year": INT,
            "period": MAYBE_INT,
            "observed": AMOUNT,
            "predicted": AMOUNT,
            "residual": NUMBER,
        },
    ),
    Table(
        "assessment/state",
        "A number that the advice starts from",
        {"position": INT, "quantity": TEXT, "value": NUMBER},
        ["position"],
    ),
    Table(
        "assessment/covariance",
        "The covariance of two positions of the state",
        {"row": INT, "column": INT, "covariance": NUMBER},
        ["row", "column"],
    ),
]

_BASIS = one_of("replay", "fit")
_COMPARED = {
    "quantity": TEXT,
    "year": MAYBE_INT,
    "published": NUMBER,
    "published_lower": MAYBE_NUMBER,
    "published_upper": MAYBE_NUMBER,
    "ours": MAYBE_NUMBER,
    "lower": MAYBE_NUMBER,
    "upper": MAYBE_NUMBER,
    "relative_difference": MAYBE_NUMBER,
    "verdict": one_of("agrees", "disagrees", "not_available"),
    "source": TEXT,
}

ADVICE = [
    Table(
        "advice/decision",
        "The strategy's decision on the assessment year's data (one row)",
        {
            "year": INT,
            "status": one_of("assessed", "not_assessed", "closed"),
            "reason": TEXT,
            "advice_year": INT,
            "branch": TEXT,
            "review": FLAG,
            "target_from": MAYBE_TEXT,
        },
    ),
    Table(
        "advice/summary",
        "A headline quantity, with its interval and that interval's `level`; empty in a year that "
        "is not assessed",
        {"quantity": TEXT, **ESTIMATE, "unit": TEXT, "level": MAYBE_AMOUNT},
        ["quantity"],
        version=2,
    ),
    Table(
        "advice/series",
        "Status in a past year, or a projected quantity",
        {"quantity": TEXT, "year": INT, **ESTIMATE, "projected": FLAG},
        ["quantity", "year"],
    ),
    Table(
        "advice/history",
        "A data-sufficient year's standing against the limit",
        {
            "year": INT,
            "below_limit": FLAG,
            "closed": FLAG,
            "source": one_of("recorded", "current_fit"),
        },
        ["year"],
    ),
    Table(
        "history/findings",
        "What an earlier year's release found",
        {"year": INT, "below_limit": FLAG, "closed": FLAG, "release": TEXT},
        ["year"],
    ),
    Table(
        "bridge/steps",
        "A step from the last release to now; empty if there is no release",
        {
            "step": one_of("release", "code", "settings", "revised_data", "new_years"),
            "release": TEXT,
            "outcome": one_of("released", "unchanged", "changed", "not_separable"),
            "year": INT,
            "b_over_bmsy": MAYBE_AMOUNT,
            "tae": MAYBE_AMOUNT,
            "b_over_bmsy_change": MAYBE_NUMBER,
            "tae_change": MAYBE_NUMBER,
            "cause": TEXT,
        },
        ["step"],
    ),
    Table(
        "replay/figures",
        "A result of the replay or of the fit, for a year or for the whole study",
        {"basis": _BASIS, "quantity": TEXT, "year": MAYBE_INT, **ESTIMATE},
    ),
    Table("comparison/figures", "A published figure beside ours", _COMPARED),
    Table(
        "comparison/beside",
        "The same for whichever of the replay and the fit does not give the advice",
        _COMPARED,
    ),
    Table(
        "comparison/truth",
        "The same with a simulation's true figure in the column `published`",
        _COMPARED,
    ),
]
