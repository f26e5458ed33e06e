"""Settings of growth from length frequencies."""

from typing import TYPE_CHECKING

from prawnstock.settings.base import Section

if TYPE_CHECKING:
    from prawnstock.settings.fishery import Fishery


class LengthGrowthSettings(Section):
    """Growth from length frequencies."""

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError unless the study has what this section needs."""
