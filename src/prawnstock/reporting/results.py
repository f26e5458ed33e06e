"""What the report is given, with short ways to reach a figure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from prawnstock.artifacts import Provenance, Record
from prawnstock.reporting.text import percent
from prawnstock.schemas import Tables
from prawnstock.schemas.assessment import USABLE
from prawnstock.settings.mse import POOLED
from prawnstock.wording import listed, period_label, period_name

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
        """The rows of `advice/bases` that may be shown."""
        return self._disclosed(self["advice/bases"], "last_year")

    def _disclosed_effort(self) -> pd.DataFrame:
        return self._disclosed(self["yields/effort"], "year")

    def _disclosed(self, table: pd.DataFrame, year: str) -> pd.DataFrame:
        if not self.has("disclosure/annual"):
            return table
        return table[table[year].isin(self["disclosure/annual"].dropna(subset="boat_days")["year"])]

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
        if level == "caution" and stage == "diagnostics" and self.unchecked:
            return [*own, _UNCHECKED]
        if level == "caution" and stage == "yields" and not self.advises:
            return [*own, *self.notes("note", stage)]  # no curve is chosen, so both count
        return own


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
