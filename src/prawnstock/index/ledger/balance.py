"""The ledger's lines from the ingested catch to the model's input."""

import math

import pandas as pd

from prawnstock.engine.tables import Tables, stage_tables
from prawnstock.inputs.effort import days_of
from prawnstock.inputs.ledger import (
    AFTER_SCALING,
    IN_STUDY_YEARS,
    MODEL_INPUT,
    OTHER_SPECIES,
    OTHER_YEARS,
    OUTSIDE,
    TRIP_DAYS,
    Ledger,
)
from prawnstock.numerics.units import KG_PER_T


def logbook_ledger(
    ingested: pd.DataFrame,
    logbook: pd.DataFrame,
    catch: pd.DataFrame,
    index: pd.DataFrame,
    landings: pd.DataFrame | None = None,
) -> Tables:
    """`ledger/catch`, from `ingest/ledger` on through `split/catch` to `cpue/index`."""
    ledger = Ledger("logbook", ingested)
    years = index["year"].unique()
    other_years = logbook[~logbook["year"].isin(years)]
    ledger.change(OTHER_YEARS, -len(other_years), -other_years["catch_kg"].sum() / KG_PER_T)
    if landings is not None:
        scaled = landings[landings["year"].isin(years)]
        ledger.change(
            AFTER_SCALING, 0, (scaled["logged_kg"] * (scaled["factor"] - 1)).sum() / KG_PER_T
        )
    days = days_of(catch).sum()
    ledger.change(TRIP_DAYS, (days_of(logbook[logbook["year"].isin(years)]) - 1).sum(), 0)
    ledger.balance(IN_STUDY_YEARS, days, catch["catch_kg"].sum() / KG_PER_T)
    enter_stock(ledger, catch)
    ledger.balance(MODEL_INPUT, index["boat_days"].sum(), index["catch_t"].sum())
    return stage_tables("ledger", catch=ledger.table())


def enter_stock(ledger: Ledger, catch: pd.DataFrame) -> None:
    """Enter the part of `split/catch` that is not the stock's."""
    outside, inside = catch[~catch["in_region"]], catch[catch["in_region"]]
    ledger.change(OUTSIDE, -days_of(outside).sum(), -outside["catch_kg"].sum() / KG_PER_T)
    ledger.change(OTHER_SPECIES, 0, -inside["other_kg"].sum() / KG_PER_T)


def totals_ledger(ingested: pd.DataFrame, catch: pd.DataFrame, index: pd.DataFrame) -> Tables:
    """`ledger/catch` for aggregated catch, whose rows are not boat days."""
    ledger = Ledger("catch" if "period" in catch else "annual_catch", ingested)
    other_years = catch[~catch["year"].isin(index["year"])]
    ledger.change(OTHER_YEARS, -len(other_years), -other_years["catch_t"].sum())
    ledger.balance(MODEL_INPUT, math.nan, index["catch_t"].sum())
    return stage_tables("ledger", catch=ledger.table())
