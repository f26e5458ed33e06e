"""Settings of the climate series."""

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.settings.base import Positive, Section, Years


def january_is_within(fishing_year: FishingYear) -> bool:
    """A fishing year has the January nearest to its start: from July on, that is the next one."""
    return fishing_year.first_month >= 7


class EnvironmentSettings(Section):
    """The outlook from January's SOI and the rain of January and February."""

    soi_threshold: Positive = 7.0
    """Beyond this to either side, a year is El Niño or La Niña."""
    median_years: Years | None = None
    """The years of the median rainfall. By default, all."""
