"""Settings of the banana prawn season."""

from typing import TYPE_CHECKING

from prawnstock.settings.base import Section

if TYPE_CHECKING:
    from prawnstock.settings.fishery import Fishery


class BananaSettings(Section):
    """The banana prawn season."""

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError unless the study has what this section needs."""


class InSeasonTriggerSettings(Section):
    """The banana prawn season."""

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError unless the study has what this section needs."""
