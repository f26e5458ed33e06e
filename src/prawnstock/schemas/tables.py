"""The list of all tables, and of those that may be shared."""

from prawnstock.schemas import banana, environment, growth, regional, surveys
from prawnstock.schemas.assessment import ADVICE, ASSESSMENT
from prawnstock.schemas.columns import (
    TEXT,
    one_of,
)
from prawnstock.schemas.index import DISCLOSURE, INDEX
from prawnstock.schemas.ingest import INGEST, RECONCILE
from prawnstock.schemas.low_data import FISHING
from prawnstock.schemas.mse import MSE
from prawnstock.schemas.reviews import REVIEWS
from prawnstock.schemas.scrutiny import SCRUTINY
from prawnstock.schemas.sizes import SIZES
from prawnstock.schemas.table import Table
from prawnstock.schemas.yields import YIELDS

_NOTES = [
    Table(
        f"{stage}/notes",
        "Something a reader should know; a `caution` goes on page one",
        {"level": one_of("note", "caution"), "message": TEXT},
    )
    for stage in (
        "ingest",
        "reconcile",
        "sufficiency",
        "split",
        "power",
        "assessment",
        "advice",
        "replay",
        "split_review",
        "power_review",
        "indices",
        "diagnostics",
        "uncertainty",
        "risk",
        "disclosure",
        "low_data",
        "operating_models",
        "mse",
        "yields",
        "tally",
        "schaefer",
        "optimum",
        "banana",
        "in_season",
        "surveys",
        "growth",
        "regional",
        "environment",
    )
]

_METHODS = (banana, surveys, growth, regional, environment)

TABLES = {
    table.name: table
    for table in [
        *INGEST,
        *RECONCILE,
        *INDEX,
        *ASSESSMENT,
        *ADVICE,
        *DISCLOSURE,
        *REVIEWS,
        *SCRUTINY,
        *FISHING,
        *MSE,
        *YIELDS,
        *SIZES,
        *(table for method in _METHODS for table in method.TABLES),
        *_NOTES,
    ]
}

# What a public release keeps when an input is confidential: nothing here tells more of a withheld
# cell than the report does. The exact parameters would: with the trajectory, they give each catch.
SHAREABLE = {
    *(table.name for table in [*DISCLOSURE, *_NOTES]),
    *(name for method in _METHODS for name in method.SHAREABLE),
    "ingest/files",
    "split/fit",
    "split_review/models",
    "split_review/terms",
    "split_review/maps",
    "split_review/trend",
    "split/bycatch_fit",
    "split_review/bycatch_models",
    "split_review/bycatch_terms",
    "split_review/bycatch_maps",
    "split_review/bycatch_trend",
    "power/series",
    "power_review/terms",
    "power_review/series",
    "power_review/filling",
    "assessment/fit",
    "assessment/objective",
    "assessment/trajectory",
    "diagnostics/checks",
    "diagnostics/profiles",
    "diagnostics/peels",
    "sensitivities/summary",
    "uncertainty/methods",
    "risk/intervals",
    "risk/shares",
    "risk/decision",
    "self_test/summary",
    "low_data/thresholds",
    "operating_models/fits",
    "operating_models/objective",
    "mse/performance",
    "yields/points",
    "schaefer/fit",
    "schaefer/parameters",
    "optimum/value",
    "optimum/effort",
    "optimum/points",
    "optimum/chances",
    "thresholds/scenarios",
    "closed_loop/performance",
    "closed_loop/refits",
    "indicators/environment",
    "history/findings",
    "advice/decision",
    "advice/summary",
    "advice/history",
}
