"""The columns of the tables of the study of low effort."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_NUMBER,
    NUMBER,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table, with_fractions

_PANEL = {
    "relation": one_of("catch_on_effort", "cv_on_effort", "season_on_rest", "cpue_on_week"),
    "panel": INT,
}

LOW_DATA = [
    Table(
        "low_data/partial",
        "A season's totals to the end of a week, and the error of their CPUE against the season's",
        {
            "year": INT,
            "week": INT,
            "boat_days": AMOUNT,
            "catch_t": AMOUNT,
            "cpue": AMOUNT,
            "error": MAYBE_NUMBER,
        },
        version=2,
        migrations={1: with_fractions("boat_days")},
    ),
    Table(
        "low_data/refits",
        "The error in a year's status, and the year before's, from `size` days or after `size` "
        "gap years",
        {
            "trial": one_of("thinned", "gap"),
            "year": INT,
            "size": INT,
            "error": MAYBE_NUMBER,
            "previous_error": MAYBE_NUMBER,
        },
    ),
    Table(
        "low_data/thresholds",
        "A number of boat days, and whether it and all larger ones keep the error acceptable",
        {
            "boat_days": INT,
            "years": INT,
            "failed": INT,
            "median_error": MAYBE_AMOUNT,
            "largest_error": MAYBE_AMOUNT,
            "share_within": AMOUNT,
            "enough": FLAG,
        },
        public="rounded",
    ),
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
            "boat_days_so_far": AMOUNT,
            "catch_so_far_t": AMOUNT,
            "only_season": FLAG,
        },
        version=2,
        migrations={1: with_fractions("boat_days_so_far")},
    ),
    Table(
        "low_data/catch_levels",
        "A share of the median annual catch, and the fewest boat days in which a season took it",
        {"share": AMOUNT, "median_t": AMOUNT, "catch_t": AMOUNT, "boat_days": MAYBE_AMOUNT},
        ["share"],
    ),
    notes_of("low_data"),
]
