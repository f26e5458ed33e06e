"""Past years assessed again from fewer boat days, and after years with none."""

from dataclasses import replace

import numpy as np
import pandas as pd

from prawnstock.engine.progress import counted_off
from prawnstock.engine.settings.base import Years
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.errors import PrawnstockError
from prawnstock.index.sufficiency.settings import SufficiencySettings
from prawnstock.inputs.effort import DECIMALS, days_of, with_days
from prawnstock.numerics.units import KG_PER_T
from prawnstock.review.low_data.settings import LowDataSettings
from prawnstock.stocks.production import ProductionSubject


def low_data_study(
    subject: ProductionSubject | None,
    catch: pd.DataFrame | None,
    reference: Years,
    open_periods: list[int],
    rules: SufficiencySettings,
    settings: LowDataSettings,
) -> Tables:
    """The `low_data/` tables. Without a logbook as `catch`, only gap years can be tried.

    Each year is assessed as it would have been then, from the CPUE of the open season alone.
    """
    notes = Notes()
    if subject is None:
        return whole_stage("low_data")
    periods = subject.periods[subject.periods["period"].isin(open_periods)]
    days = periods.groupby("year")["boat_days"].sum()
    span = settings.years or Years(first=min(reference.last, days.index[-1]), last=days.index[-1])
    years = [
        y
        for y in days.index[days >= max(rules.min_days_year, rules.min_days_period)]
        if max(span.first, reference.first + 1) <= y <= span.last
    ]
    if not years:
        notes.note(f"No year of {span} has enough boat days in the open season to be tried.")
        return whole_stage("low_data", notes=notes.table())
    season = None
    if catch is not None and subject.settings.fit_to == "period_cpue":
        season = catch[
            catch["in_region"] & catch["period"].isin(open_periods) & catch["year"].isin(years)
        ]
        season = season.sort_values(["date", "vessel"])
    else:
        notes.note("Years can be thinned only from a logbook.")

    rows, base = [], subject.fit().x
    for year in counted_off(years, "years"):
        then = _Hindsight(subject, year, reference, open_periods, base)
        for gap in range(1, settings.longest_gap + 1):
            index = then.index.assign(
                cpue_used=then.index["cpue_used"]
                & ~then.index["year"].between(year - gap, year - 1)
            )
            rows.append({"trial": "gap", "year": year, "size": gap, **then.errors(index)})
        for count in sorted(
            {n for n in settings.boat_days if n < days[year] and season is not None}
        ):
            own = season[season["year"] == year]  # type: ignore[index]
            index = _thinned(then.index, _first_days(own, count), rules)
            rows.append({"trial": "thinned", "year": year, "size": count, **then.errors(index)})
    refits = pd.DataFrame(rows, columns=list(TABLES["low_data/refits"].columns))
    return whole_stage(
        "low_data",
        partial=None if season is None else partial_cpue(season),
        refits=refits,
        thresholds=thresholds(refits, settings),
        notes=notes.table(),
    )


class _Hindsight:
    """A past year's assessment with all its days, against which poorer ones are measured."""

    def __init__(
        self,
        subject: ProductionSubject,
        year: int,
        reference: Years,
        open_periods: list[int],
        start: np.ndarray,
    ) -> None:
        self.subject, self.start = subject.until(year), start
        index, years = self.subject.index, subject.years
        if subject.settings.fit_to == "period_cpue":
            index = index.assign(
                cpue_used=index["cpue_used"]
                & ((index["year"] < year) | index["period"].isin(open_periods))
            )
        self.index, self.row = index, int(np.searchsorted(years, year))
        self.reference = (years >= reference.first) & (years <= min(reference.last, year - 1))
        self.settled: np.ndarray | None = None
        self.whole = self._status(index)

    def _status(self, index: pd.DataFrame) -> np.ndarray:
        """Of the year before and of the year itself; NaN if the fit fails."""
        subject = replace(self.subject, index=index)
        try:
            if self.settled is None:
                fit = subject.fit(self.start)
                self.settled = fit.x
            else:
                fit = subject.settled_at(self.settled).fit(self.start)
        except PrawnstockError:
            return np.full(2, np.nan)
        biomass = subject.biomass(fit.x)
        usable = not fit.fault(subject.settings.estimation.max_gradient)
        return (
            biomass[self.row - 1 : self.row + 1]
            / biomass[self.reference].mean()
            * (1 if usable else np.nan)
        )

    def errors(self, index: pd.DataFrame) -> dict[str, float]:
        return dict(
            zip(("previous_error", "error"), self._status(index) / self.whole - 1, strict=True)
        )


def _first_days(season: pd.DataFrame, count: int) -> pd.DataFrame:
    """The rows that it takes to reach so many boat days. A trip is not cut."""
    effort = days_of(season)
    return season[(effort.cumsum() - effort).round(DECIMALS) < count]


def _thinned(index: pd.DataFrame, days: pd.DataFrame, rules: SufficiencySettings) -> pd.DataFrame:
    """The year's CPUE from these days alone. Its catch stays, as in the report."""
    own = index["year"] == days["year"].iloc[0]
    totals = with_days(days).groupby("period")[["boat_days", "target_kg"]].sum()
    count, kg = (index["period"].map(values) for _, values in totals.items())
    rate = kg / count / KG_PER_T
    return index.assign(
        standardised=index["standardised"].mask(own, rate / index["fishing_power"]),
        cpue_used=index["cpue_used"] & (~own | ((count >= rules.min_days_period) & (rate > 0))),
    )


def partial_cpue(season: pd.DataFrame) -> pd.DataFrame:
    """Nominal CPUE as each week since a year's first day of the season comes in."""
    week = (season["date"] - season.groupby("year")["date"].transform("min")).dt.days // 7 + 1
    weekly = (
        with_days(season)
        .groupby(["year", week.rename("week")])
        .agg(catch_t=("target_kg", "sum"), boat_days=("boat_days", "sum"))
    )
    table = weekly.groupby("year").cumsum().assign(catch_t=lambda t: t["catch_t"] / KG_PER_T)
    table["cpue"] = table["catch_t"] / table["boat_days"]
    table["error"] = table["cpue"] / table.groupby("year")["cpue"].transform("last") - 1
    return table.reset_index()


def thresholds(refits: pd.DataFrame, settings: LowDataSettings) -> pd.DataFrame:
    """A threshold is enough if it and every larger one are accurate. A failed refit is not."""
    thinned = refits[refits["trial"] == "thinned"].assign(miss=lambda t: t["error"].abs())
    table = thinned.groupby("size")["miss"].agg(
        years="size",
        failed=lambda miss: miss.isna().sum(),
        median_error="median",
        largest_error="max",
        share_within=lambda miss: (miss <= settings.tolerance).mean(),
    )
    accurate = (table["share_within"] >= settings.share_within)[
        table["years"] >= settings.min_years
    ]
    enough = accurate[::-1].cummin().reindex(table.index, fill_value=False)
    return table.assign(enough=enough).reset_index(names="boat_days")
