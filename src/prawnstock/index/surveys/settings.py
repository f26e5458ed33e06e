"""Settings of the survey indices."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import AfterValidator, Field

from prawnstock.engine.settings.base import Name, Positive, Section
from prawnstock.engine.settings.counts import Span
from prawnstock.engine.settings.faults import Found, all_at_once, needs

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def _each_once(names: list[str]) -> list[str]:
    if len({name.lower() for name in names}) < len(names):
        raise ValueError("list each name once")
    return names


Names = Annotated[list[Name], Field(min_length=1), AfterValidator(_each_once)]


class SurveyIndexSettings(Section):
    """Stratified indices of abundance, in prawns a hectare."""

    species: Names
    """Those to index. The file may write them in any case, with spaces for underscores."""
    other_species: Literal["stop", "ignore"] = "stop"
    """For any other name in the file. A misspelt one that is ignored becomes a zero catch."""
    surveys: Names = ["recruitment", "spawning"]
    """The surveys that the files may name. `size_structured` fits those with the default names."""
    max_unsampled_share: float = Field(default=0.4, ge=0, lt=1)
    """There is no index if more of its area than this had no trawl. With 0, no gap is filled."""
    min_reference_years: Span = Field(default=3, ge=2)
    """So many other years are needed to fill a gap, or to lend a lone trawl their variance."""
    interval_level: float = Field(default=0.95, gt=0, lt=1)
    """Of the indices' intervals."""
    min_cpue_years: Span = Field(default=5, ge=3)
    """An index is compared with CPUE only if they share so many years."""
    map_degrees: Positive = 0.2
    """The width of the cells in which the maps average the trawls."""

    @all_at_once
    def check_in(self, fishery: "Fishery") -> Found:
        """Raise ValueError unless the study has what this section needs."""
        yield from needs(
            '"survey_indices"', fishery, "inputs.survey_trawls", "inputs.survey_strata"
        )
