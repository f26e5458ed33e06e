"""The columns of the tables that describe catch and CPUE at low effort. All are as disclosed."""

from prawnstock.schemas.columns import AMOUNT, FLAG, INT, MAYBE_AMOUNT, NUMBER, one_of
from prawnstock.schemas.table import Table

_PANEL = {
    "relation": one_of("catch_on_effort", "cv_on_effort", "season_on_rest", "cpue_on_week"),
    "panel": INT,
}

FISHING = [
    Table(
        "low_data/points",
        "A point of a relation of y on x, in tonnes, boat days and weeks. `panel` is its period, "
        "or 0 for whole years; in `cpue_on_week` it is the year",
        {**_PANEL, "year": INT, "x": AMOUNT, "y": AMOUNT},
    ),
    Table(
        "low_data/lines",
        "The least-squares line through a panel of three or more such points",
        {
            **_PANEL,
            "points": INT,
            "intercept": NUMBER,
            "slope": NUMBER,
            "r_squared": AMOUNT,
            "p_value": AMOUNT,
        },
        list(_PANEL),
    ),
    Table(
        "low_data/season",
        "A week of the open season, or several that are pooled for confidentiality; `only_season` "
        "if the rest of its year was not fished",
        {
            "year": INT,
            "first_week": INT,
            "last_week": INT,
            "cpue": AMOUNT,
            "boat_days_so_far": INT,
            "catch_so_far_t": AMOUNT,
            "only_season": FLAG,
        },
    ),
    Table(
        "low_data/catch_levels",
        "A share of the median annual catch, and the fewest boat days in which a season took it",
        {"share": AMOUNT, "median_t": AMOUNT, "catch_t": AMOUNT, "boat_days": MAYBE_AMOUNT},
        ["share"],
    ),
]
