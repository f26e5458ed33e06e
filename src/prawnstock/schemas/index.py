"""The columns of the tables from the data rules to the abundance index, and as disclosed."""

from prawnstock.schemas.columns import (
    AMOUNT,
    BOAT_DAY,
    BOAT_DAY_KEY,
    DATE,
    ENTRY,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_NUMBER,
    MAYBE_TEXT,
    NUMBER,
    PERIOD,
    PERIOD_KEY,
    TEXT,
    one_of,
)
from prawnstock.schemas.table import Column, Table

INDEX = [
    Table(
        "sufficiency/periods",
        "A period of a year whose effort is known",
        {
            **PERIOD,
            "boat_days": AMOUNT,
            "withheld": FLAG,
            "year_sufficient": FLAG,
            "cpue_used": FLAG,
        },
        PERIOD_KEY,
    ),
    Table(
        "split/catch",
        "A vessel's day, with its catch by species; unsplit where its cell is unknown",
        {
            **BOAT_DAY,
            "proportion": Column("float", nullable=True, minimum=0, maximum=1),
            "target_kg": MAYBE_AMOUNT,
            "other_kg": MAYBE_AMOUNT,
            "extrapolated": FLAG,
        },
        BOAT_DAY_KEY,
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
        {**PERIOD, "other_year": INT, "other_period": INT, "covariance": NUMBER},
    ),
    Table(
        "split/bycatch_fit",
        "The model that splits a group of bycatch; `model` is null with `split.terms`",
        {
            "group": TEXT,
            "model": MAYBE_TEXT,
            "samples": INT,
            "edf": NUMBER,
            "deviance_explained": NUMBER,
        },
        ["group"],
    ),
    Table(
        "split/bycatch",
        "A period's catch in the region of a species that is split from a group of bycatch",
        {"group": TEXT, "species": TEXT, **PERIOD, "catch_t": AMOUNT},
        ["species", *PERIOD_KEY],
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
            **PERIOD,
            "catch_t": AMOUNT,
            "boat_days": MAYBE_AMOUNT,
            "nominal": MAYBE_AMOUNT,
            "fishing_power": AMOUNT,
            "standardised": MAYBE_AMOUNT,
            "cpue_used": FLAG,
        },
        PERIOD_KEY,
    ),
    Table(
        "cpue/annual",
        "A year's catch, effort and CPUE; `all_areas_t` lacks any catch that could not be split",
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
    Table("ledger/catch", "A line of the account from the raw files to the model's catch", ENTRY),
]

# The only catch and effort that the report sees. A withheld value is null, and is in no total.
DISCLOSURE = [
    Table(
        "disclosure/periods",
        "A period's catch and effort, unless withheld",
        {
            **PERIOD,
            "catch_t": MAYBE_AMOUNT,
            "boat_days": MAYBE_AMOUNT,
            "cpue_used": FLAG,
            "withheld": FLAG,
        },
        PERIOD_KEY,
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
    Table(
        "disclosure/revised",
        "A period that is shown as it was released, since it has been revised by a small cell",
        PERIOD,
        PERIOD_KEY,
    ),
    Table("disclosure/ledger", "The catch ledger without what is withheld", ENTRY),
    Table(
        "disclosure/withheld",
        "How much is withheld, as shares that are rounded up (one row)",
        {"periods": INT, "boat_days_at_most": AMOUNT, "catch_at_most": MAYBE_AMOUNT},
    ),
]
