"""Settings of the climate series."""

from prawnstock.engine.settings.base import Positive, Section, Years


class EnvironmentSettings(Section):
    """The outlook from January's SOI and the rain of January and February."""

    soi_threshold: Positive = 7.0
    """Beyond this to either side, a year is El Niño or La Niña."""
    median_years: Years | None = None
    """The years of the median rainfall. By default, all."""
