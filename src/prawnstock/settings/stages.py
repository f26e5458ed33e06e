"""Settings of the stages that lead to the abundance index."""

import re
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from prawnstock.settings.base import (
    Name,
    NotNegative,
    Positive,
    Section,
    Year,
    require_rising,
)


class SufficiencySettings(Section):
    """The data rules. Both limits are inclusive."""

    min_days_year: NotNegative
    """The boat days that a year needs before it is assessed."""
    min_days_period: Positive
    """The boat days that a period needs before its CPUE is fitted."""
    low_data_years: Literal["fit", "drop"] = "fit"
    """Whether a period that has enough days is fitted when its year has too few."""


class Smooth(Section):
    """One term of the species-split GAM: a spline, or a tensor product of splines."""

    variables: list[Name] = Field(min_length=1, max_length=3)
    """Any of `latitude`, `longitude`, `day_of_year` (cyclic) and the grid's numeric covariates."""
    splines: list[Annotated[int, Field(ge=4, le=40)]]
    """The number of basis functions for each variable."""

    @model_validator(mode="after")
    def _one_size_each(self) -> Self:
        if len(self.variables) != len(self.splines):
            raise ValueError("give one number in splines for each of the variables")
        return self


class SplitSettings(Section):
    """The GAM that splits the logged catch between two species."""

    terms: list[Smooth] = Field(min_length=1)
    """The smooth terms."""
    smoothing: list[Positive] = Field(default=[0.01, 0.1, 1.0, 10.0, 100.0], min_length=1)
    """Candidate smoothing weights; generalised cross-validation picks one for all terms."""

    @property
    def variables(self) -> list[str]:
        return list(dict.fromkeys(name for term in self.terms for name in term.variables))


class PowerTerm(Section):
    """One term of the fishing-power GLM."""

    formula: str = Field(min_length=1)
    """The term in R-style notation, such as `log(hours)` or `C(year)`."""
    role: Literal["abundance", "efficiency"]
    """Only efficiency terms enter the fishing-power series."""
    part: Literal["both", "search", "harvest"] = "both"
    """Search is the chance of any catch; harvest is the log of a positive catch."""


class PowerSettings(Section):
    """The fishing-power series."""

    base_year: Year
    """The year whose fleet has a fishing power of 1."""
    terms: list[PowerTerm] = []
    """The GLM's terms. Leave them out if the series is given in `inputs.fishing_power`."""
    min_usable_days: int = Field(default=20, ge=1)
    """A year with fewer days that have every covariate keeps the previous year's value."""
    min_zero_days: int = Field(default=30, ge=1)
    """With fewer zero-catch days in all, search power is taken as constant."""
    interval_level: float = Field(default=0.9, gt=0, lt=1)
    """The coverage of the series' interval."""

    @model_validator(mode="after")
    def _both_roles(self) -> Self:
        harvest = [term for term in self.terms if term.part != "search"]
        if self.terms and not any(term.role == "efficiency" for term in harvest):
            raise ValueError("the harvest part needs an efficiency term")
        by_year = (
            t.role == "abundance" and re.search(r"\byear(_period)?\b", t.formula) for t in harvest
        )
        if self.terms and not any(by_year):
            raise ValueError(
                "the harvest part needs an abundance term by year, such as C(year_period); "
                "without one, changes in the stock are taken for changes in the fleet"
            )
        return self


class CatchSharing(Section):
    """How annual catch is shared among periods, from one year until the next block."""

    from_year: Year
    """The first year of the block."""
    weights: list[NotNegative]
    """One weight for each period."""
    by_effort: bool = False
    """Whether the weights are first multiplied by each period's boat days."""


class CpueSettings(Section):
    """The abundance index."""

    catch_sharing: list[CatchSharing] = []
    """Needed with `inputs.annual_catch`."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        require_rising([block.from_year for block in self.catch_sharing], "catch_sharing blocks")
        return self
