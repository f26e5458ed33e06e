"""Settings of the environment report card."""

from typing import TYPE_CHECKING

from prawnstock.settings.base import Section

if TYPE_CHECKING:
    from prawnstock.settings.fishery import Fishery


class EnvironmentSettings(Section):
    """The environment report card."""

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError unless the study has what this section needs."""
