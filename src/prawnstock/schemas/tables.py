"""The columns of the artifacts from the files to the advice, and the list of all tables."""

from prawnstock.schemas import banana, environment, growth, regional, surveys
from prawnstock.schemas.columns import (
    AMOUNT,
    DATE,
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
from prawnstock.schemas.mse import MSE
from prawnstock.schemas.reviews import REVIEWS
from prawnstock.schemas.scrutiny import SCRUTINY
from prawnstock.schemas.sizes import SIZES
from prawnstock.schemas.table import Column, Table
from prawnstock.schemas.yields import YIELDS

_PERIOD = {"year": INT, "period": INT}
_PERIOD_KEY = ["year", "period"]
_POSITION = {"latitude": NUMBER, "longitude": NUMBER}
_BOAT_DAY = {
    "vessel": TEXT,
    "date": DATE,
    **_PERIOD,
    **_POSITION,
    "cell": MAYBE_INT,
    "region": MAYBE_TEXT,
    "in_region": FLAG,
    "records": INT,
    "hours": MAYBE_AMOUNT,
    "catch_kg": AMOUNT,
}
_BOAT_DAY_KEY = ["vessel", "date", "in_region"]
_ENTRY = {
    "input": TEXT,
    "item": TEXT,
    "kind": one_of("opening", "change", "balance"),
    "rows": MAYBE_NUMBER,
    "tonnes": MAYBE_NUMBER,
}

_INGEST = [
    Table(
        "ingest/logbook",
        "A vessel's day, in or out of the stock's region",
        _BOAT_DAY,
        _BOAT_DAY_KEY,
        covariates=True,
    ),
    Table(
        "ingest/grid",
        "A grid cell",
        {"cell": INT, **_POSITION, "region": MAYBE_TEXT},
        ["cell"],
        covariates=True,
    ),
    Table(
        "ingest/vessels",
        "A vessel's gear in a year; `imputed` lists the columns that were filled in",
        {"vessel": TEXT, "year": INT, "imputed": TEXT},
        ["vessel", "year"],
        covariates=True,
    ),
    Table(
        "ingest/gear_coverage",
        "A year's boat days in the region, by how their vessel's gear is known",
        {"year": INT, "recorded": INT, "imputed": INT, "unknown": INT},
        ["year"],
    ),
    Table(
        "ingest/landings",
        "A vessel's landings in a year",
        {"vessel": TEXT, "year": INT, "landed_kg": AMOUNT},
        ["vessel", "year"],
    ),
    Table(
        "ingest/positions",
        "A monitored position",
        {"vessel": TEXT, "date": DATE, **_POSITION, "in_region": FLAG},
    ),
    Table(
        "ingest/species_samples",
        "A sample sorted to species",
        {"date": DATE, **_POSITION, "cell": INT, "target_kg": AMOUNT, "other_kg": AMOUNT},
        covariates=True,
    ),
    Table(
        "ingest/records",
        "A vessel's catch and effort in a shot, or over a longer time",
        {
            "vessel": TEXT,
            "year": INT,
            "month": MAYBE_INT,
            "region": MAYBE_TEXT,
            "latitude": MAYBE_NUMBER,
            "longitude": MAYBE_NUMBER,
            "effort": AMOUNT,
            "catch_kg": AMOUNT,
        },
        covariates=True,
    ),
    Table("ingest/catch", "A period's catch", {**_PERIOD, "catch_t": AMOUNT}, _PERIOD_KEY),
    Table(
        "ingest/annual_catch",
        "A year's catch",
        {"year": INT, "catch_t": AMOUNT, "all_areas_t": MAYBE_AMOUNT},
        ["year"],
    ),
    Table(
        "ingest/boat_days",
        "A period's effort",
        {**_PERIOD, "boat_days": AMOUNT, "withheld": FLAG},
        _PERIOD_KEY,
    ),
    Table(
        "ingest/fishing_power",
        "A year of a given series",
        {"year": INT, "fishing_power": AMOUNT},
        ["year"],
    ),
    Table(
        "ingest/recruitment_priors",
        "An earlier estimate of a deviation",
        {"year": INT, "deviation": NUMBER, "lower": NUMBER, "upper": NUMBER},
        ["year"],
    ),
    Table(
        "ingest/published",
        "A published figure",
        {"quantity": TEXT, "year": MAYBE_INT, **ESTIMATE, "source": TEXT},
    ),
    Table(
        "ingest/fleets",
        "A period's catch, and each fleet's effort",
        {**_PERIOD, "catch_kg": AMOUNT},
        _PERIOD_KEY,
        covariates=True,
    ),
    Table(
        "ingest/coverage",
        "The share of a year's fishing that was logged",
        {"year": INT, "coverage": AMOUNT},
        ["year"],
    ),
    Table(
        "ingest/soi",
        "A month's Southern Oscillation Index",
        {"year": INT, "month": INT, "soi": NUMBER},
        ["year", "month"],
    ),
    Table(
        "ingest/rainfall",
        "A month's rain",
        {"year": INT, "month": INT, "rainfall_mm": AMOUNT},
        ["year", "month"],
    ),
    Table(
        "ingest/prices",
        "A calendar month's price",
        {"month": INT, "price_per_kg": AMOUNT},
        ["month"],
    ),
    Table(
        "ingest/size_grades",
        "A month's catch of a size grade",
        {"year": INT, "month": INT, "grade": TEXT, "catch_kg": AMOUNT},
        ["year", "month", "grade"],
    ),
    Table(
        "ingest/rejected",
        "A fault, and whether its row or only its value was set aside",
        {
            "file": TEXT,
            "line": INT,
            "column": TEXT,
            "value": TEXT,
            "reason": TEXT,
            "remedy": TEXT,
            "set_aside": one_of("row", "value"),
        },
    ),
    Table(
        "ingest/files",
        "An input file",
        {
            "input": TEXT,
            "file": TEXT,
            "sha256": TEXT,
            "read_as": TEXT,
            "originator": TEXT,
            "period": TEXT,
            "access": TEXT,
        },
    ),
    Table("ingest/ledger", "A line of an input's account, from its files to its table", _ENTRY),
]

_RECONCILE = [
    Table(
        "reconcile/landings",
        "A vessel's year in the logbook and in the landings; `factor` is the scaling applied",
        {
            "vessel": TEXT,
            "year": INT,
            "logged_kg": MAYBE_AMOUNT,
            "landed_kg": MAYBE_AMOUNT,
            "outcome": one_of("agrees", "differs", "not_landed", "not_logged"),
            "factor": AMOUNT,
        },
        ["vessel", "year"],
    ),
    Table(
        "reconcile/positions",
        "A vessel's day in the logbook and in the monitoring records",
        {
            "vessel": TEXT,
            "date": DATE,
            "distance_km": MAYBE_AMOUNT,
            "outcome": one_of("agrees", "differs", "not_monitored", "not_logged"),
        },
        ["vessel", "date"],
    ),
]

_INDEX = [
    Table(
        "sufficiency/periods",
        "A period of a year whose effort is known",
        {
            **_PERIOD,
            "boat_days": AMOUNT,
            "withheld": FLAG,
            "year_sufficient": FLAG,
            "cpue_used": FLAG,
        },
        _PERIOD_KEY,
    ),
    Table(
        "split/catch",
        "A vessel's day, with its catch by species; unsplit where its cell is unknown",
        {
            **_BOAT_DAY,
            "proportion": Column("float", nullable=True, minimum=0, maximum=1),
            "target_kg": MAYBE_AMOUNT,
            "other_kg": MAYBE_AMOUNT,
            "extrapolated": FLAG,
        },
        _BOAT_DAY_KEY,
        covariates=True,
    ),
    Table(
        "split/fit",
        "The fit. With `split.terms` there is a row for each candidate smoothing weight",
        {
            "smoothing": MAYBE_AMOUNT,
            "samples": INT,
            "edf": MAYBE_NUMBER,
            "deviance_explained": MAYBE_NUMBER,
            "gcv": MAYBE_NUMBER,
            "converged": FLAG,
            "chosen": FLAG,
        },
    ),
    Table(
        "split/coefficients",
        "A coefficient of the chosen GAM",
        {"term": TEXT, "basis": INT, "estimate": NUMBER},
    ),
    Table(
        "split/strategies",
        "A row of `split/catch`, with the species that is expected to be most of its catch",
        {
            "vessel": TEXT,
            "date": DATE,
            "in_region": FLAG,
            "strategy": Column("text", nullable=True, choices=("target", "other")),
        },
    ),
    Table(
        "split/covariance",
        "The covariance that the split gives to the log catch of two periods",
        {**_PERIOD, "other_year": INT, "other_period": INT, "covariance": NUMBER},
    ),
    Table(
        "power/series",
        "A year's fishing power; `carried` values come from a neighbouring year",
        {
            "year": INT,
            "fishing_power": AMOUNT,
            "lower": MAYBE_AMOUNT,
            "upper": MAYBE_AMOUNT,
            "search": MAYBE_AMOUNT,
            "harvest": MAYBE_AMOUNT,
            "basis": one_of("estimated", "given", "carried"),
        },
        ["year"],
    ),
    Table(
        "power/coefficients",
        "A coefficient of the model; an offset has no standard error",
        {
            "part": one_of("search", "harvest"),
            "role": one_of("abundance", "efficiency", "effort"),
            "term": TEXT,
            "estimate": NUMBER,
            "se": MAYBE_AMOUNT,
        },
    ),
    Table(
        "power/covariance",
        "The covariance of the log fishing power of two years",
        {"year": INT, "other_year": INT, "covariance": NUMBER},
    ),
    Table(
        "cpue/index",
        "A period's catch, effort and CPUE in tonnes a boat day",
        {
            **_PERIOD,
            "catch_t": AMOUNT,
            "boat_days": MAYBE_AMOUNT,
            "nominal": MAYBE_AMOUNT,
            "fishing_power": AMOUNT,
            "standardised": MAYBE_AMOUNT,
            "cpue_used": FLAG,
        },
        _PERIOD_KEY,
    ),
    Table(
        "cpue/annual",
        "A year's catch, effort and CPUE",
        {
            "year": INT,
            "catch_t": AMOUNT,
            "all_areas_t": MAYBE_AMOUNT,
            "boat_days": MAYBE_AMOUNT,
            "nominal": MAYBE_AMOUNT,
            "standardised": MAYBE_AMOUNT,
        },
        ["year"],
    ),
    Table(
        "cpue/monthly",
        "A fished month; empty without a logbook",
        {"year": INT, "month": INT, "catch_t": AMOUNT, "boat_days": AMOUNT, "nominal": AMOUNT},
        ["year", "month"],
    ),
    Table("ledger/catch", "A line of the account from the raw files to the model's catch", _ENTRY),
]

# The only catch and effort that the report sees. A withheld value is null, and is in no total.
_DISCLOSURE = [
    Table(
        "disclosure/periods",
        "A period's catch and effort, unless withheld",
        {
            **_PERIOD,
            "catch_t": MAYBE_AMOUNT,
            "boat_days": MAYBE_AMOUNT,
            "cpue_used": FLAG,
            "withheld": FLAG,
        },
        _PERIOD_KEY,
    ),
    Table(
        "disclosure/annual",
        "A year's totals of what is disclosed; the flags say which leave something out",
        {
            "year": INT,
            "catch_t": MAYBE_AMOUNT,
            "all_areas_t": MAYBE_AMOUNT,
            "boat_days": MAYBE_AMOUNT,
            "nominal": MAYBE_AMOUNT,
            "standardised": MAYBE_AMOUNT,
            "catch_partial": FLAG,
            "all_areas_partial": FLAG,
            "days_partial": FLAG,
        },
        ["year"],
    ),
    Table(
        "disclosure/monthly",
        "A month's nominal CPUE, where no month of its period is withheld",
        {"year": INT, "month": INT, "nominal": AMOUNT},
        ["year", "month"],
    ),
    Table("disclosure/ledger", "The catch ledger without what is withheld", _ENTRY),
    Table(
        "disclosure/withheld",
        "How much is withheld, as shares that are rounded up (one row)",
        {"periods": INT, "boat_days_at_most": AMOUNT, "catch_at_most": MAYBE_AMOUNT},
    ),
]

_ASSESSMENT = [
    Table(
        "assessment/fit",
        "The verdict on the fit (one row)",
        {
            "year": INT,
            "status": one_of("converged", "failed", "not_run"),
            "reason": TEXT,
            "objective": MAYBE_NUMBER,
            "max_gradient": MAYBE_AMOUNT,
            "log_k_se": MAYBE_AMOUNT,
            "observations": MAYBE_INT,
            "parameters": MAYBE_INT,
            "leans_on_floor": FLAG,
        },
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

_ADVICE = [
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
        "A headline quantity; empty in a year that is not assessed",
        {"quantity": TEXT, **ESTIMATE, "unit": TEXT},
        ["quantity"],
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
        "comparison/figures",
        "A published figure beside ours",
        {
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
        },
    ),
]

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
        "split_review",
        "power_review",
        "indices",
        "diagnostics",
        "uncertainty",
        "risk",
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
        *_INGEST,
        *_RECONCILE,
        *_INDEX,
        *_ASSESSMENT,
        *_ADVICE,
        *_DISCLOSURE,
        *REVIEWS,
        *SCRUTINY,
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
    *(table.name for table in [*_DISCLOSURE, *_NOTES]),
    *(name for method in _METHODS for name in method.SHAREABLE),
    "ingest/files",
    "split/fit",
    "split_review/models",
    "split_review/terms",
    "split_review/maps",
    "split_review/trend",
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
    "mse/performance",
    "yields/points",
    "schaefer/fit",
    "schaefer/parameters",
    "optimum/value",
    "optimum/effort",
    "optimum/points",
    "thresholds/scenarios",
    "closed_loop/performance",
    "closed_loop/refits",
    "indicators/environment",
    "history/findings",
    "advice/decision",
    "advice/summary",
    "advice/history",
}
