"""Settings of the replay of another program's estimates."""

from typing import TYPE_CHECKING, Self

from pydantic import model_validator

from prawnstock.settings.base import Name, Positive, Section, Year, Years
from prawnstock.wording import listed

if TYPE_CHECKING:
    from prawnstock.settings.fishery import Fishery


class MeanBiomass(Section):
    """The size of a stock, as its mean spawning biomass over some years."""

    years: Years
    """The years of the mean."""
    spawning_biomass_t: Positive
    """The mean."""


class ReplaySettings(Section):
    """Given estimates, run through the production model and the control rule with no fit.

    Whatever is not here is as in `biology` and `assessment`.
    """

    k_t: Positive | None = None
    """The unfished spawning biomass."""
    mean_biomass: MeanBiomass | None = None
    """Instead of `k_t`, for a program that defines K otherwise: K is solved to give this."""
    deviations: dict[Year, float] = {}
    """By year, from the second. A year that is not here is taken from
    `inputs.recruitment_priors`. Each is corrected by half the square of
    `assessment.recruitment.sigma`."""
    availability: dict[Name, Positive] = {}
    """The value of each availability that `assessment` names."""
    catchability: Positive | None = None
    """q. By default, `assessment.catchability`, or else the closed-form estimate."""
    leads: bool = False
    """Whether the advice is the replay's, with the fit beside it. By default it is the reverse."""

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if (self.k_t is None) == (self.mean_biomass is None):
            raise ValueError("give either k_t or mean_biomass")
        return self

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError if it does not suit the rest of the study."""
        if not (fishery.assessment and fishery.advice):
            raise ValueError('"replay" needs the sections "assessment" and "advice"')
        values = (value for block in fishery.assessment.availability for value in block.values)
        named = {value for value in values if isinstance(value, str)}
        if lacking := sorted(named - set(self.availability)):
            raise ValueError(f"replay.availability needs a value for {listed(lacking)}")
        if unknown := sorted(set(self.availability) - named):
            raise ValueError(
                f"replay.availability: assessment.availability does not name {listed(unknown)}"
            )
        if self.leads and fishery.uncertainty:
            raise ValueError(
                'a replay has no uncertainty: remove the section "uncertainty", or replay.leads'
            )
