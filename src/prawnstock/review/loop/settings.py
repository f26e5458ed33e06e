"""Settings of the closed loop."""

from typing import TYPE_CHECKING, Any, Self

from pydantic import Field, ValidationError, model_validator

from prawnstock.engine.schemas.names import BASE_CASE
from prawnstock.engine.settings.base import Name, Section, Seed
from prawnstock.engine.settings.counts import MOST_IN_ALL, Replicates, require_product
from prawnstock.engine.settings.overrides import overridden
from prawnstock.harvest.hockey_stick.settings import AdviceSettings

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


class LoopSettings(Section):
    """Each year the stock is fished as advised, gives new data, and is assessed again."""

    years: int = Field(default=10, ge=2, le=100)
    """How far ahead."""
    replicates: Replicates = Field(default=50, ge=1)
    """Each takes one draw of the fit as its truth. Times `years`, they are at most 2,000,000."""
    rules: dict[Name, dict[str, Any]] = {}
    """Other rules to try, each with the keys of `advice` that it changes, as
    `{cautious: {percentile: 35}}`."""
    refit_with: dict[str, Any] = {}
    """Changes to the model's settings for those assessments, as
    `{biomass_dynamics.method: laplace}`, which is far quicker than MCMC."""
    seed: Seed = 1
    """For the draws and the errors, which all rules share."""

    @model_validator(mode="after")
    def _is_not_too_large(self) -> Self:
        require_product(MOST_IN_ALL, replicates=self.replicates, years=self.years)
        return self

    def advice_of(self, name: str, advice: AdviceSettings) -> AdviceSettings:
        """One rule's settings."""
        return AdviceSettings.model_validate(
            overridden(advice.model_dump(), self.rules.get(name, {}))
        )

    def check_in(self, fishery: "Fishery") -> None:
        for name, changes in self.rules.items() if fishery.advice else ():
            if name == BASE_CASE:
                raise ValueError(f"closed_loop.rules.{name}: that is the name of the study's rule")
            try:
                self.advice_of(name, fishery.advice)
            except ValidationError as error:
                cause = error.errors()[0]["msg"].removeprefix("Value error, ")
                raise ValueError(f"closed_loop.rules.{name}: {cause}") from None
            if changes.get("function"):
                raise ValueError(f"closed_loop.rules.{name}: give a function in advice.function")
        for key in self.refit_with:
            if getattr(fishery, key.partition(".")[0], None) is None or "." not in key:
                raise ValueError(f'closed_loop.refit_with: "{key}" is no setting of this study')
        if self.refit_with:
            try:
                fishery.with_changes(self.refit_with)
            except ValidationError as error:
                raise ValueError(f"closed_loop.refit_with: {error.errors()[0]['msg']}") from None
