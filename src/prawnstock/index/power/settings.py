"""Settings of the catch-rate models: fishing power, its review, and conventional indices."""

import re
from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from prawnstock.engine.settings.base import Name, Section, Year
from prawnstock.engine.settings.counts import Span, Tally

Family = Literal["delta_lognormal", "lognormal", "tweedie"]
Strategy = Literal["all", "target", "other"]


class PowerTerm(Section):
    """One term of a catch-rate model."""

    formula: str = Field(pattern=r"\S")
    """The term in R-style notation, such as `log(hours)`, `C(year)` or the smooth `s(depth)`."""
    role: Literal["abundance", "efficiency", "effort"]
    """Only efficiency terms enter the fishing-power series. `effort` is for the length of a record,
    such as `log(effort)`."""
    part: Literal["both", "search", "harvest"] = "both"
    """Search is the chance of any catch; harvest is the log of a positive catch. A lognormal or
    Tweedie model has the harvest terms only."""
    coefficient: float | None = None
    """Fixes the term as an offset, in the harvest part unless `part` is `search`."""
    name: str | None = Field(default=None, min_length=1)
    """What tables and figures call the term. By default, its formula."""

    @property
    def label(self) -> str:
        return self.name or self.formula

    @property
    def by_year(self) -> bool:
        return self.role == "abundance" and bool(re.search(r"\byear(_period)?\b", self.formula))

    def belongs_to(self, part: str) -> bool:
        if self.part == "both":
            return self.coefficient is None or part == "harvest"
        return self.part == part


def _require_year_term(terms: Sequence[PowerTerm]) -> None:
    if not any(term.by_year and term.belongs_to("harvest") for term in terms):
        raise ValueError(
            "the harvest part needs an abundance term by year, such as C(year_period); "
            "without one, changes in the stock are taken for changes in the fleet"
        )


class PowerSettings(Section):
    """The fishing-power series."""

    base_year: Year
    """The year whose fleet has a fishing power of 1."""
    terms: list[PowerTerm] = []
    """The model's terms. Leave them out if the series is given in `inputs.fishing_power`. With
    neither, fishing power is 1 in every year."""
    family: Family = "delta_lognormal"
    """The distribution of catch. `lognormal` leaves out the days with none."""
    tweedie_power: Annotated[float, Field(gt=1, lt=2)] | None = None
    """Fixes the Tweedie variance power. By default it is estimated."""
    catch: str = Field(default="target_kg", min_length=1)
    """What is modelled: `target_kg`, `other_kg`, `catch_kg` for both, or a sum such as
    `catch_kg + 0.5 * endeavour_kg`."""
    strategy: Strategy = "all"
    """Only the days on which the assessed species (`target`) or the other one is expected to be
    most of the catch."""
    applied: bool = True
    """If false, fishing power is 1 in every year, so that nominal CPUE is assessed."""
    min_usable_days: Tally = Field(default=20, ge=1)
    """A year with fewer days that have every covariate keeps the previous year's value."""
    min_zero_days: Tally = Field(default=30, ge=1)
    """With fewer zero-catch days in all, search power is taken as constant."""
    interval_level: float = Field(default=0.9, gt=0, lt=1)
    """The coverage of the series' interval."""

    @model_validator(mode="after")
    def _both_roles(self) -> Self:
        if self.terms:
            if not any(t.role == "efficiency" and t.belongs_to("harvest") for t in self.terms):
                raise ValueError("the harvest part needs an efficiency term")
            _require_year_term(self.terms)
        return self


class OtherSeries(Section):
    """A fishing-power series to set beside the one in use. What is left out is as in `power`."""

    terms: list[PowerTerm] | None = None
    """Other terms."""
    family: Family | None = None
    """Another distribution."""
    catch: str | None = None
    """Another species, such as `other_kg`."""
    strategy: Strategy | None = None
    """With `catch: target_kg`, `target` gives the power when it is targeted, and `other` as
    bycatch."""
    base_year: Year | None = None
    """Another base year."""

    def applied_to(self, power: PowerSettings) -> PowerSettings:
        return PowerSettings.model_validate(power.model_dump() | self.model_dump(exclude_none=True))


class PowerReviewSettings(Section):
    """What drives the fishing-power series, and how it compares with others."""

    series: dict[Name, OtherSeries] = {}
    """Other series, by name."""
    filling_windows: list[Annotated[Span, Field(ge=1)]] = [1, 3, 5, 7]
    """The numbers of years whose slope is tried for filling in alternate years."""
    show_levels: list[Name] = []
    """Covariates whose levels the report may name. Those of the logbook, records and vessels are
    otherwise hidden, since they may name vessels or people."""


class IndicesSettings(Section):
    """Conventional indices: the catch rate of a standard vessel, predicted over a fixed grid."""

    terms: list[PowerTerm] = []
    """By default `power.terms`, with `year_period` taken as year and period."""
    families: list[Family] = Field(
        default=["delta_lognormal", "lognormal", "tweedie"], min_length=1
    )
    """The distributions to compare."""
    forms: list[Literal["glm", "gam"]] = Field(default=["glm", "gam"], min_length=1)
    """`glm` makes each smooth linear, or one wave if it is cyclic. `gam` needs a smooth term."""
    area: Literal["stock", "all"] = "stock"
    """Whether the days outside the stock's region are modelled too."""
    by: Name = "region"
    """What names the regions: `region`, or a category of the grid."""

    @model_validator(mode="after")
    def _by_year(self) -> Self:
        if any("year_period" in term.formula for term in self.terms):
            raise ValueError(
                "an index needs one effect for each year: use C(year), not year_period"
            )
        if self.terms:
            _require_year_term(self.terms)
        return self
