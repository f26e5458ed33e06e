"""A series of `ingest/environment` as a standardised value for each region and year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import listed, quoted, year_ranges
from prawnstock.errors import InputError, SettingsError
from prawnstock.inputs.climate import note_missing_code
from prawnstock.review.regional.catches import FEWEST_YEARS
from prawnstock.review.regional.settings import Driver

_EVERYWHERE = ""


@dataclass(frozen=True)
class DriverSeries:
    name: str
    settings: Driver
    regions: list[str]
    windows: pd.DataFrame
    """The window's mean, by year and the series' own region. NaN unless the window is whole."""

    def _felt(self, multiplier: float | dict[str, float] = 1.0) -> np.ndarray:
        """(region, year), before it is standardised."""
        sources = self.windows.columns
        if isinstance(multiplier, dict) and (unknown := sorted(set(multiplier) - set(sources))):
            raise SettingsError(
                f"regional.scenarios: the driver {self.name} draws on no region "
                f"{quoted(unknown[0])} of its series."
            )
        by_region = (
            multiplier if isinstance(multiplier, dict) else dict.fromkeys(sources, multiplier)
        )
        windows = self.windows * [by_region.get(source, 1.0) for source in sources]
        if self.settings.combined:
            felt = np.tile(windows.mean(axis=1, skipna=False), (len(self.regions), 1))
        else:
            felt = windows[[r if r in sources else _EVERYWHERE for r in self.regions]].to_numpy().T
        if self.settings.log and (felt <= 0).any():
            raise InputError(
                f"regional.drivers.{self.name} takes a log, but its mean is not above 0 in "
                f"{year_ranges(windows.index[(felt <= 0).any(axis=0)])}."
            )
        return np.log(felt) if self.settings.log else felt

    def standardised(self, multiplier: float | dict[str, float] = 1.0) -> np.ndarray:
        """From each region's own mean, in the standard deviation of them all. NaN in a gap."""
        usual = self._felt()
        mean = np.nanmean(usual, axis=1, keepdims=True)
        return (self._felt(multiplier) - mean) / np.nanstd(usual - mean)


def series_of(
    name: str,
    driver: Driver,
    environment: pd.DataFrame,
    regions: list[str],
    years: np.ndarray,
    notes: Notes,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> DriverSeries:
    """A region without rows of its own takes those that have no region."""
    key = f"regional.drivers.{name}"
    rows = environment[environment["series"].str.casefold() == driver.series.casefold()]
    if rows.empty:
        raise InputError(
            f"{key}: inputs.environment has no series {quoted(driver.series)}. It has "
            f"{listed(sorted(environment['series'].unique()))}."
        )
    rows = rows.fillna({"region": _EVERYWHERE}).dropna(subset="value")
    given = set(rows["region"])
    if driver.combined:
        sources = [_EVERYWHERE] if _EVERYWHERE in given else sorted(given)
    else:
        sources = sorted({region if region in given else _EVERYWHERE for region in regions})
    if not given or not set(sources) <= given:
        raise InputError(
            f"{key}: the series has no values for {listed(sorted(set(regions) - given))}. Add "
            "them, or set combined."
        )
    rows = rows[rows["region"].isin(sources)]
    note_missing_code(rows["value"], f"the driver {name}", notes)
    if len(twice := rows[rows.duplicated(["region", "year", "month"])]):
        raise InputError(
            f"{key}: inputs.environment has two values for one region and time in "
            f"{year_ranges(twice['year'])}."
        )
    windows = {
        source: _windows(own, driver, key, fishing_year) for source, own in rows.groupby("region")
    }
    series = DriverSeries(name, driver, regions, pd.DataFrame(windows).reindex(years))
    felt = series._felt()
    if (known := np.isfinite(felt).sum(axis=1).min()) < FEWEST_YEARS:
        raise InputError(
            f"{key} needs a whole window in {FEWEST_YEARS} of the model's years, and has {known}."
        )
    if not (np.nanmax(felt, axis=1) > np.nanmin(felt, axis=1)).any():
        raise InputError(f"{key} is the same in every year, so it can explain nothing.")
    if (gaps := np.isnan(felt).any(axis=0)).any():
        notes.note(
            f"The driver {name} has gaps for {year_ranges(years[gaps])}, where it is taken as "
            "average."
        )
    return series


def _windows(rows: pd.DataFrame, driver: Driver, key: str, fishing_year: FishingYear) -> pd.Series:
    """By the year that each acts on."""
    monthly = rows["month"].notna()
    if not monthly.all():
        if monthly.any() or driver.months:
            raise InputError(
                f"{key}: some values of the series have no month. Give every month, or only "
                "years and no window of months."
            )
        return rows.set_index(rows["year"] + driver.lag_years)["value"]
    first, last = driver.months or fishing_year.whole
    length, month = (last - first) % 12 + 1, rows["month"].astype(int)
    year = fishing_year.ending(rows["year"], month, last) + driver.lag_years
    values = rows["value"][(month - first) % 12 < length].groupby(year)
    return values.mean().where(values.count() == length)
