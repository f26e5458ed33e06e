"""The banana prawn season (Jarrett et al. 2023, factsheet 2, section 4.2)."""

import numpy as np
import pandas as pd

from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.engine.wording import year_ranges
from prawnstock.numerics.units import KG_PER_T
from prawnstock.stocks.depletion.dynamics import (
    biomass_path,
    half_week_factors,
    is_under,
    trigger_rate,
)
from prawnstock.stocks.depletion.fitting import fit_depletion
from prawnstock.stocks.depletion.outlook import look_ahead
from prawnstock.stocks.depletion.settings import BananaSettings
from prawnstock.stocks.depletion.weeks import late_starts, weekly_totals

_WHY_NONE = {
    "no_depletion": "the catch rate shows no depletion",
    "too_few_weeks": "too few weeks were fished",
    "failed": "the fit failed, or gave less biomass than was caught",
}


def assess_seasons(
    logbook: pd.DataFrame, prices: pd.DataFrame | None, calendar: Calendar, settings: BananaSettings
) -> Tables:
    """The `banana/` tables, from `ingest/banana_logbook` and `ingest/banana_prices`."""
    notes = Notes()
    weeks, seasons = _fit_each_year(weekly_totals(logbook, calendar, settings, notes), settings)
    for status, why in _WHY_NONE.items():
        if len(years := seasons["year"][seasons["status"] == status]):
            notes.note(f"There is no estimate for {year_ranges(years)}: {why}.")
    closures = _closures(weeks, prices, settings)
    short = _cut_short(weeks, closures, settings)
    few = set(seasons["year"][seasons["status"] == "too_few_weeks"])
    # An earlier season of fair length may have had an earlier end, so it is only noted.
    doubted = {seasons["year"].max(), *few}
    partial = {
        "stops before the season's end, and no trigger explains it": short & doubted,
        "has only a few late weeks": few & set(late_starts(weeks, settings)) - short,
    }
    for how, own in partial.items():
        if own:
            notes.note(
                f"The banana prawn logbook of {year_ranges(own)} {how}. Records may be missing, "
                "so that catch sets no price unless it is named as the reference."
            )
    unfinished = sorted(set().union(*partial.values()))
    if settings.economics and (others := short - doubted):
        notes.note(
            f"Fishing stopped early in {year_ranges(others)}, and no trigger explains it. Such a "
            "season is taken as whole; if records are missing, the prices are fitted to too "
            "little catch."
        )
    frames = {"weeks": weeks, "seasons": seasons, "closures": closures}
    if settings.economics and prices is not None:
        frames |= look_ahead(weeks, seasons, prices, unfinished, settings, notes)
    return whole_stage("banana", **frames, notes=notes.table())


def _fit_each_year(
    weeks: pd.DataFrame, settings: BananaSettings
) -> tuple[pd.DataFrame, pd.DataFrame]:
    factors, fitted, seasons = half_week_factors(settings), [], []
    for year, own in weeks.groupby("year"):
        catch_t = own["catch_t"].to_numpy()
        found = fit_depletion(catch_t, own["boat_days"].to_numpy(), settings)
        biomass_t = biomass_path(found.biomass_t, catch_t, factors)[:-1]
        rate = KG_PER_T * found.catchability * biomass_t * factors
        fitted.append(own.assign(biomass_t=biomass_t, fitted_kg_per_day=rate, fitted_days=np.nan))
        seasons.append({"year": year, "catch_t": catch_t.sum(), **found._asdict()})
    return pd.concat(fitted), pd.DataFrame(seasons)


def _closures(
    weeks: pd.DataFrame, prices: pd.DataFrame | None, settings: BananaSettings
) -> pd.DataFrame:
    """When the trigger would have ended each past season whose trigger is known."""
    if settings.trigger.kg_per_day is not None:
        trigger_kg = pd.Series(settings.trigger.kg_per_day, weeks["year"].unique())
    elif prices is not None:
        prices = prices[prices["year"].isin(weeks["year"])]
        trigger_kg = pd.Series(trigger_rate(prices["price_per_kg"], settings), prices["year"])
    else:
        return TABLES["banana/closures"].empty()
    under = is_under(KG_PER_T * weeks["catch_t"], weeks["boat_days"], weeks["year"].map(trigger_kg))
    first = weeks[under & weeks["used"]].groupby("year")["week"].min().reindex(trigger_kg.index)
    closed_from = first + settings.trigger.lag_weeks
    table = {
        "trigger_kg_per_day": trigger_kg.replace(np.inf, np.nan),
        "week_under": first,
        "closed_from": closed_from.where(closed_from <= settings.last_week),
    }
    return pd.DataFrame(table).reset_index(names="year")


def _cut_short(weeks: pd.DataFrame, closures: pd.DataFrame, settings: BananaSettings) -> set[int]:
    """The years whose fishing stops before the last week that was open."""
    last = weeks[weeks["boat_days"] > 0].groupby("year")["week"].max()
    closed_from = closures.set_index("year")["closed_from"].astype(float).reindex(last.index)
    return set(last.index[last < (closed_from - 1).fillna(settings.last_week)])
