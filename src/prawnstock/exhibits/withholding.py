"""Figures that rest on all the fishing, without those that would give a withheld cell away."""

import re

import numpy as np
import pandas as pd

from prawnstock.engine.schemas.names import BASE_CASE
from prawnstock.engine.tables import TABLES
from prawnstock.exhibits.stored import Stored
from prawnstock.numerics.units import KG_PER_T

# What `economics.limits` calls the limits of `max_change`.
_CHANGE = "largest (?:fall|rise) for"
# In a year of this many times `min_boat_days`, a small cell moves a figure by about a pixel.
_LOST_IN_A_FIGURE = 200
_FIGURES = ["value", "lower", "upper"]


class Withholding(Stored):
    """What may be shown of tables that are themselves confidential."""

    @property
    def annual(self) -> pd.DataFrame:
        """`disclosure/annual` by year. Without it, the totals of all but any small year."""
        if self.has("disclosure/annual"):
            return self.by_year("disclosure/annual")
        totals = self.by_year("series/annual")
        days = totals["boat_days"]
        small = (days > 0) & (days < self.settings["confidentiality"].min_boat_days)
        shown = totals.mask(small, axis=0)
        rate = shown["catch_t"] / shown["boat_days"].where(days > 0)
        return shown.assign(
            nominal=rate, standardised=rate, catch_partial=small, days_partial=small
        )

    def withheld_periods(self) -> pd.DataFrame:
        """Those rows of `disclosure/periods`, if the study has it."""
        periods = self.tables.get("disclosure/periods", TABLES["disclosure/periods"].empty())
        return periods[periods["withheld"]]

    def partial_years(self, drawn: bool = False) -> pd.Index:
        """The years whose whole totals or rates, beside the disclosed ones, give a small cell.

        What is only `drawn` cannot show a few days among very many.
        """
        if not (self.has("disclosure/annual") or self.has("series/annual")):
            return pd.Index([], dtype=int)
        annual, secret = self.annual, self.settings["confidentiality"]
        partial = annual["catch_partial"] | (annual["days_partial"] & annual["nominal"].isna())
        if self.has("disclosure/revised"):
            partial |= annual.index.isin(self["disclosure/revised"]["year"])
        if drawn and secret.min_vessels == 1:
            partial &= ~(annual["boat_days"] >= _LOST_IN_A_FIGURE * secret.min_boat_days)
        return annual.index[partial]

    def chosen_emsy(self) -> pd.DataFrame:
        """The rows of `yields/effort` for the years that the settings name, and the last."""
        years = [*self.settings["delay_difference"].yields.cpue_years, self.year]
        table = self._disclosed_effort()
        return table[(table["mean_years"] == 1) & table["year"].isin(years)].sort_values(
            "year", kind="stable"
        )

    def running_emsy(self) -> pd.DataFrame:
        """Its rows for the curve that the advice uses."""
        triggers, table = self.settings["triggers"], self._disclosed_effort()
        return table[table["curve"] == (triggers or self.settings["delay_difference"].yields).curve]

    def tae_bases(self) -> pd.DataFrame:
        """`advice/bases` without withheld fishing. The advice's own row loses only its CPUE."""
        bases = self._disclosed(self["advice/bases"], "last_year").copy()
        for at, row in bases.iterrows():
            if not self.partial_years().isin(range(row["first_year"], row["last_year"] + 1)).any():
                continue
            if row["chosen"]:
                bases.loc[at, "cpue_kg"] = np.nan
                continue
            if not self.has("yields/effort"):
                bases.loc[at, "e_msy"] = np.nan
                continue
            single = self.running_emsy().query("mean_years == 1").set_index("year")
            own = single.reindex([row["last_year"]]).iloc[0]
            days = own[_FIGURES].astype(float) / self["power/series"]["fishing_power"].iloc[-1]
            days = np.fmin(days, self.settings["triggers"].max_tae)
            bases.loc[at, ["cpue_kg", "e_msy", *_FIGURES]] = [own["cpue_kg"], own["value"], *days]
        return bases.dropna(subset="e_msy")

    def _disclosed_effort(self) -> pd.DataFrame:
        """`yields/effort`, worked out again from the disclosed CPUE where that differs."""
        table, partial = self["yields/effort"], self.partial_years()
        if table.empty or partial.empty:
            return self._disclosed(table, "year")
        rates = table.query("mean_years == 1").groupby("year")["cpue_kg"].first()
        shown = KG_PER_T * self.by_year("disclosure/annual")["standardised"].reindex(rates.index)
        rates = rates.mask(rates.index.isin(partial), shown)
        spans = zip(table["year"] - table["mean_years"] + 1, table["year"], strict=True)
        cpue_kg = pd.Series([rates.loc[first:last].mean() for first, last in spans], table.index)
        days = table[_FIGURES].mul(table["cpue_kg"] / cpue_kg, axis=0)
        return self._disclosed(table.assign(cpue_kg=cpue_kg, **days)[cpue_kg > 0], "year")

    def _disclosed(self, table: pd.DataFrame, year: str) -> pd.DataFrame:
        if not self.has("disclosure/annual"):
            return table
        return table[table[year].isin(self["disclosure/annual"].dropna(subset="boat_days")["year"])]

    def last_effort(self) -> pd.Series | None:
        """The last year's boat days by strategy, or None if they would give a small cell away."""
        weeks, secret = self["tally/weeks"], self.settings["confidentiality"]
        days = weeks[weeks["year"] == self.year].groupby("species")["boat_days"].sum()[self.species]
        # One vessel fishes at most 366 days.
        small = (days < secret.min_boat_days) | (days <= 366 * (secret.min_vessels - 1))
        partial = self.by_year("disclosure/annual").loc[self.year, "days_partial"]
        return None if partial or (small & (days > 0)).any() else days

    def scenario_effort(self) -> pd.DataFrame:
        """`thresholds/effort`, without a scenario that is a known multiple of withheld effort."""
        effort, cases = self["thresholds/effort"], self["thresholds/scenarios"]
        held = cases.loc[cases["binding"].str.contains(_CHANGE), "scenario"]
        if held.empty or self.last_effort() is not None:
            return effort
        return effort[~effort["scenario"].isin(set(held) - {BASE_CASE})]

    def shown_readings(self) -> pd.DataFrame:
        """`in_season/years`, but for the readings that are small or reach a withheld period."""
        years = self.by_year("in_season/years")
        days = years["boat_days"]
        hidden = self.settings["confidentiality"].withholds(days, years["vessels"])
        for cell in self.withheld_periods().itertuples():
            months = 12 // self.settings["calendar"].periods_per_year
            start = pd.Timestamp(self.fishing_year.start(cell.year, (cell.period - 1) * months + 1))
            end = start + pd.DateOffset(months=months)
            hidden |= (years["first_day"] < end) & (years["last_day"] >= start)
        return years[~(hidden & (days > 0))]

    def _given_away(self) -> set[int]:
        """The years with withheld fishing that the TAE itself, which must be shown, tells of."""
        if self.has("advice/bases"):
            # A TAE in whole days resolves only a period that is large enough to be fitted.
            basis = self["advice/bases"].query("chosen").iloc[0]
            years = self.withheld_periods().query("cpue_used")["year"]
            return set(years[years.between(basis["first_year"], basis["last_year"])])
        rule = self.settings.get("advice")
        if rule and rule.max_change and rule.last.tac is None and rule.last.tae is None:
            return {self.year} & set(self.partial_years())
        if self.has("optimum/value"):
            limits = [self["optimum/value"]["binding"].item()]
            if self.has("optimum/chances"):  # an interval may end at the limit
                limits += list(self["optimum/chances"].query("chance > 0")["name"])
            if any(re.search(_CHANGE, name) for name in limits) and self.last_effort() is None:
                return {self.year}
        return set()
