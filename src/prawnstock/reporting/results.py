"""What the report is given, with short ways to reach a figure."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from prawnstock.artifacts import Provenance, Record
from prawnstock.reporting.text import percent
from prawnstock.schemas import TABLES, Tables
from prawnstock.schemas.assessment import USABLE
from prawnstock.settings.fishery import BASE_CASE
from prawnstock.settings.mse import POOLED
from prawnstock.units import KG_PER_T
from prawnstock.wording import listed, period_label, period_name, year_ranges

# The stages that bear on the advice, whose cautions go on page one. A review gives its own.
_STAGE_ORDER = [
    "advice",
    "assessment",
    "yields",
    "optimum",
    "schaefer",
    "diagnostics",
    "uncertainty",
    "risk",
    "ingest",
    "reconcile",
    "sufficiency",
    "split",
    "power",
    "tally",
    "surveys",
    "growth",
    "banana",
]
_UNCHECKED = (
    "No checks were run on this fit, so nothing shows that the model describes the data, or that "
    "its estimates hold steady from year to year. To run them, add diagnostics to the settings."
)
_CHANGES = {
    "code": "software",
    "settings": "settings",
    "revised_data": "revised past data",
    "new_years": "new data",
}

_GIVEN_AWAY = (
    "The TAE is worked out directly from the fishing of {}, some of which may be confidential and "
    "could be worked back from it. Check that before this report or its tables are shared."
)
# What `economics.limits` calls the limits of `max_change`.
_CHANGE = "largest (?:fall|rise) for"
# In a year of this many times `min_boat_days`, a small cell moves a figure by about a pixel.
_LOST_IN_A_FIGURE = 200
_FIGURES = ["value", "lower", "upper"]


@dataclass(frozen=True)
class Results:
    """Artifacts by table name, and the settings that the report describes."""

    tables: Tables
    settings: dict[str, Any]
    records: dict[str, Record]
    provenance: Provenance
    """The report's own."""

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.tables[name]

    def has(self, name: str) -> bool:
        """Whether the study has this table, with any rows."""
        return name in self.tables and not self.tables[name].empty

    @property
    def simulated(self) -> bool:
        return any(record.simulated for record in self.records.values())

    @property
    def advises(self) -> bool:
        """False for a study that stops before the advice."""
        return self.has("advice/decision")

    @property
    def decision(self) -> pd.Series:
        return self["advice/decision"].iloc[0]

    @property
    def year(self) -> int:
        return int(self["assessment/fit"]["year"].iloc[0])

    @property
    def assessed(self) -> bool:
        return bool(self["assessment/fit"]["status"].iloc[0] in USABLE)

    @property
    def replayed(self) -> bool:
        """Whether the estimates were given and not fitted, so that there are no intervals."""
        return self.has("assessment/fit") and self["assessment/fit"]["status"].item() == "replayed"

    @property
    def scale_known(self) -> bool:
        """If not, the assessment has ratios and no tonnes."""
        return bool(self["assessment/fit"]["scale_known"].iloc[0])

    @property
    def period_name(self) -> str:
        return period_name(self.settings["calendar"].periods_per_year)

    @property
    def interval_label(self) -> str:
        model = (
            self.settings["assessment"]
            or self.settings["delay_difference"]
            or self.settings["size_structured"]
        )
        return f"{percent(model.estimation.interval_level)} interval"

    @property
    def species(self) -> list[str]:
        """The two of the split."""
        return [self.settings["species"].target, self.settings["species"].other]

    def label(self, period: int) -> str:
        return period_label(period, self.settings["calendar"].periods_per_year)

    def headline(self, quantity: str) -> pd.Series:
        """A row of `advice/summary`."""
        return self["advice/summary"].set_index("quantity").loc[quantity]

    def has_headline(self, quantity: str) -> bool:
        return quantity in self["advice/summary"]["quantity"].array

    def series(self, quantity: str) -> pd.DataFrame:
        """A quantity by year: the fitted years, and any that are projected."""
        fitted = self["assessment/derived"].assign(projected=False)
        both = pd.concat([fitted, self["advice/series"]])
        return both[both["quantity"] == quantity].set_index("year")

    def fitted(self, quantity: str) -> pd.DataFrame:
        """A quantity that the advice adds nothing to, so that a change of advice redraws less."""
        return self["assessment/derived"].query("quantity == @quantity").set_index("year")

    def by_year(self, table: str) -> pd.DataFrame:
        return self[table].set_index("year")

    def withheld_periods(self) -> pd.DataFrame:
        """Those rows of `disclosure/periods`, if the study has it."""
        periods = self.tables.get("disclosure/periods", TABLES["disclosure/periods"].empty())
        return periods[periods["withheld"]]

    def partial_years(self, drawn: bool = False) -> pd.Index:
        """The years whose whole totals or rates, beside the disclosed ones, give a withheld cell.

        What is only `drawn` cannot show a few days among very many.
        """
        if not self.has("disclosure/annual"):
            return pd.Index([], dtype=int)
        annual, secret = self.by_year("disclosure/annual"), self.settings["confidentiality"]
        partial = annual["catch_partial"] | (annual["days_partial"] & annual["nominal"].isna())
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
        return table[table["curve"] == (triggers.curve if triggers else "beverton_holt")]

    def tae_bases(self) -> pd.DataFrame:
        """`advice/bases` without withheld fishing. The advice's own row loses only its CPUE."""
        bases = self._disclosed(self["advice/bases"], "last_year").copy()
        for at, row in bases.iterrows():
            if not self.partial_years().isin(range(row["first_year"], row["last_year"] + 1)).any():
                continue
            if row["chosen"]:
                bases.loc[at, "cpue_kg"] = np.nan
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
            start = pd.Timestamp(cell.year, (cell.period - 1) * months + 1, 1)
            end = start + pd.DateOffset(months=months)
            hidden |= (years["first_day"] < end) & (years["last_day"] >= start)
        return years[~(hidden & (days > 0))]

    def performance(self, metric: str) -> pd.DataFrame:
        """A statistic of the pooled operating models, by rule and sensitivity."""
        table = self["mse/performance"]
        return table[(table["metric"] == metric) & (table["operating_model"] == POOLED)]

    def by_method(self, table: str) -> pd.DataFrame:
        return self[table].set_index("method")

    def notes(self, level: str, *stages: str) -> list[str]:
        """The messages of some stages, or of all with the weightiest first."""
        if not stages:
            return [message for stage in _STAGE_ORDER for message in self._page_one(level, stage)]
        tables = [self.tables.get(f"{stage}/notes") for stage in stages]
        return [m for t in tables if t is not None for m in t.loc[t["level"] == level, "message"]]

    @property
    def unchecked(self) -> bool:
        """Whether there is a fit, and none of the acceptance checks was run on it."""
        if not self.has("assessment/fit") or not self.assessed or self.replayed:
            return False
        checks = self.tables.get("diagnostics/checks")
        return checks is None or bool((checks["outcome"] == "not_run").all())

    @property
    def joint_effects(self) -> list[list[str]]:
        """The causes of each effect in the bridge that is the sum of several."""
        return [
            [_CHANGES[row.step] for row in (*absorbed, step)]
            for step, absorbed in _bridge_rows(self["bridge/steps"])
            if absorbed
        ]

    def _page_one(self, level: str, stage: str) -> list[str]:
        if stage == "diagnostics" and self.replayed:
            return []  # the checks are of a fit that gives no advice
        own = self.notes(level, stage)
        if level == "caution" and stage == "advice" and (years := self._given_away()):
            return [*own, _GIVEN_AWAY.format(year_ranges(years))]
        if level == "caution" and stage == "diagnostics" and self.unchecked:
            return [*own, _UNCHECKED]
        if level == "caution" and stage == "yields" and not self.advises:
            return [*own, *self.notes("note", stage)]  # no curve is chosen, so both count
        return own

    def _given_away(self) -> set[int]:
        """The years with withheld fishing that the TAE itself, which must be shown, tells of."""
        if self.has("advice/bases"):
            # A TAE in whole days resolves only a period that is large enough to be fitted.
            basis = self["advice/bases"].query("chosen").iloc[0]
            years = self.withheld_periods().query("cpue_used")["year"]
            return set(years[years.between(basis["first_year"], basis["last_year"])])
        if self.has("optimum/value"):
            limits = [self["optimum/value"]["binding"].item()]
            if self.has("optimum/chances"):  # an interval may end at the limit
                limits += list(self["optimum/chances"].query("chance > 0")["name"])
            if any(re.search(_CHANGE, name) for name in limits) and self.last_effort() is None:
                return {self.year}
        return set()


def step_name(step: Any, absorbed: Sequence[Any] = ()) -> str:
    """What the report calls a row of `bridge/steps`, with the rows that are counted in it."""
    if step.step == "release":
        return f"Release {step.release}"
    name = listed(_CHANGES[row.step] for row in (*absorbed, step))
    return name.capitalize() + (f", to {step.year}" if step.step == "new_years" else "")


def _bridge_rows(steps: pd.DataFrame) -> Iterator[tuple[Any, list[Any]]]:
    """Each row, with the earlier ones that could not run alone and are counted in it."""
    waiting: list[Any] = []
    for step in steps.itertuples():
        if pd.notna(step.tae):
            yield step, waiting
            waiting = []
        else:
            yield step, []
            waiting += [step] * (step.outcome == "not_separable")


def step_labels(steps: pd.DataFrame) -> list[str]:
    """The name of each row of `bridge/steps`, and what a reader must know of its effect."""
    labels = []
    for step, absorbed in _bridge_rows(steps):
        remarks = {
            "together": absorbed,
            "no effect": step.outcome == "unchanged",
            "counted below": step.outcome == "not_separable",
        }
        said = ", ".join(remark for remark, holds in remarks.items() if holds)
        labels.append(step_name(step, absorbed) + (f" ({said})" if said else ""))
    return labels
