"""What the report is given, with short ways to reach a figure."""

from dataclasses import dataclass
from typing import NamedTuple, get_args

import pandas as pd

from prawnstock.engine.schemas.names import POOLED, USABLE
from prawnstock.engine.stages import HEADINGS, STEPS
from prawnstock.engine.wording import period_label, period_name, year_ranges
from prawnstock.exhibits.bridge_names import joint_causes
from prawnstock.exhibits.text import percent
from prawnstock.exhibits.withholding import Withholding

# The stages that bear on the advice, whose cautions go on page one. A review gives its own.
_ON_PAGE_ONE = sorted(
    (step.cautions, step.folder) for step in STEPS.values() if step.cautions is not None
)
_UNCHECKED = (
    "No checks were run on this fit, so nothing shows that the model describes the data, or that "
    "its estimates hold steady from year to year. To run them, add diagnostics to the settings."
)
_GIVEN_AWAY = (
    "The TAE is worked out directly from the fishing of {}, some of which may be confidential and "
    "could be worked back from it. Check that before this report or its tables are shared."
)
_MODELS = get_args(HEADINGS["advising_model"].model)
_OF_SPAWNERS = ("assessment", "size_structured")


class Limit(NamedTuple):
    """A limit on effort or on catch, and the words for it."""

    quantity: str
    name: str
    in_full: str
    unit: str


_TAE = Limit("tae", "TAE", "Total Allowable Effort", "boat days")
_TAC = Limit("tac", "TAC", "Total Allowable Catch", "t")


@dataclass(frozen=True)
class Results(Withholding):
    """Artifacts by table name, and the settings that the report describes."""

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
        section = self.settings[self.model]
        return f"{percent(getattr(section, 'estimation', section).interval_level)} interval"

    @property
    def model(self) -> str:
        """The section of the model that advises."""
        chosen = self.settings.get("advising_model")
        return chosen or next((name for name in _MODELS if self.settings.get(name)), "")

    @property
    def biomass_name(self) -> str:
        return "Spawning biomass" if self.model in _OF_SPAWNERS else "Biomass"

    @property
    def counted(self) -> str:
        """When the advice takes a year's biomass, in the words that come before the year."""
        return "at the end of" if self.model == "biomass_dynamics" else "in"

    @property
    def limit(self) -> Limit:
        """What the advice is first given as."""
        given = self["advice/summary"]["quantity"].array if self.has("advice/summary") else ()
        return _TAC if "tac" in given and "tae" not in given else _TAE

    def label(self, period: int) -> str:
        count = self.settings["calendar"].periods_per_year
        return period_label(period, count) if count > 1 else "All year"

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

    def performance(self, metric: str) -> pd.DataFrame:
        """A statistic of the pooled operating models, by rule and sensitivity."""
        table = self["mse/performance"]
        return table[(table["metric"] == metric) & (table["operating_model"] == POOLED)]

    def by_method(self, table: str) -> pd.DataFrame:
        return self[table].set_index("method")

    def notes(self, level: str, *stages: str) -> list[str]:
        """The messages of some stages, or of all with the weightiest first."""
        if not stages:
            return [
                message for _, stage in _ON_PAGE_ONE for message in self._page_one(level, stage)
            ]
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
        return joint_causes(self["bridge/steps"])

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
