"""Settings of the survey indices."""

from typing import TYPE_CHECKING

from prawnstock.settings.base import Section

if TYPE_CHECKING:
    from prawnstock.settings.fishery import Fishery


class SurveyIndexSettings(Section):
    """The survey indices."""

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError unless the study has what this section needs."""
