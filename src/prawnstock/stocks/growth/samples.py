"""Length frequencies as a matrix of samples by classes, for each sex."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import counted, listed, quoted
from prawnstock.errors import InputError, SettingsError
from prawnstock.stocks.growth.curve import GROWN
from prawnstock.stocks.growth.settings import ElefanSettings, LengthGrowthSettings

FEWEST_SAMPLES, FEWEST_MONTHS, FEWEST_CLASSES, _MOST_CLASSES = 3, 5, 5, 200
_INPUT, _MICRONS = "inputs.length_frequencies", 1000
_SEXES = {
    **dict.fromkeys(["F", "FEMALE"], "female"),
    **dict.fromkeys(["M", "MALE"], "male"),
    **dict.fromkeys(["", "U", "UNKNOWN", "UNSEXED"], "all"),
}


class Ranges(NamedTuple):
    """Where L∞ and K are looked for, and for how many years a cohort is followed."""

    linf: tuple[float, float]
    k: tuple[float, float]
    max_age: int


@dataclass(frozen=True)
class Samples:
    """The sexes share their dates and classes, so a sample of one may be empty."""

    dates: pd.DatetimeIndex
    lengths: np.ndarray
    """The middle of each class."""
    width: float
    counts: np.ndarray

    @property
    def times(self) -> np.ndarray:
        """In years."""
        days = 365 + self.dates.is_leap_year
        return np.asarray(self.dates.year + (self.dates.day_of_year - 1) / days)

    def filled(self) -> Self:
        """Without the empty samples."""
        kept = self.counts.any(axis=1)
        return replace(self, dates=self.dates[kept], counts=self.counts[kept])

    def quantile(self, share: float) -> float:
        """The class that holds this quantile of all the animals."""
        below = self.counts.sum(axis=0).cumsum()
        return float(self.lengths[np.searchsorted(below, share * below[-1])])

    def window(self, settings: ElefanSettings) -> int:
        """The classes of ELEFAN's moving average."""
        quarter = self.quantile(0.99) / 4 / self.width
        return settings.moving_average or max(5, 2 * int(quarter / 2) + 1)

    def table(self, **columns: np.ndarray) -> pd.DataFrame:
        """Some matrices of the shape of `counts`, by date and length."""
        index = pd.MultiIndex.from_product([self.dates, self.lengths], names=["date", "length_mm"])
        return pd.DataFrame({n: np.ravel(c) for n, c in columns.items()}, index).reset_index()

    def shortfall(self, seasonal: bool = False) -> str:
        """Why no curve can be fitted, or nothing."""
        for held, fewest, what in (
            (self.counts.any(axis=1).sum(), FEWEST_SAMPLES, "dates"),
            (self.counts.any(axis=0).sum(), FEWEST_CLASSES, "length classes"),
            (self.filled().dates.month.nunique(), FEWEST_MONTHS * seasonal, "months of the year"),
        ):
            if held < fewest:
                return f"It needs animals from at least {fewest} {what}, and has {held}."
        return ""

    def ranges(self, settings: LengthGrowthSettings) -> Ranges:
        """Those of the settings, or else as wide as the data can speak to.

        At the lowest K, a cohort is only half grown at the greatest age. At the highest, it is 95%
        grown within the median gap between samples.
        """
        linf = settings.linf_mm or (self.quantile(0.5), 1.5 * (self.quantile(1) + self.width / 2))
        slowest = float(np.log(2)) / settings.max_age_years
        fastest = GROWN / float(np.median(np.diff(self.filled().times)))
        return Ranges(linf, settings.k_per_year or (slowest, fastest), settings.max_age_years)


def samples_by_sex(
    rows: pd.DataFrame,
    settings: LengthGrowthSettings,
    last_year: int | None,
    notes: Notes,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> dict[str, Samples]:
    """From `ingest/length_frequencies`. A class that a sample does not list is empty."""
    rows = rows.assign(date=rows["date"].dt.floor("D"), sex=_sexes(rows, settings.by_sex))
    if last_year is not None and (later := fishing_year.of(rows["date"]) > last_year).any():
        notes.note(
            f"Measurements after the assessment year, {last_year}, are left out "
            f"({counted(rows.loc[later, 'count'].sum(), 'animal')})."
        )
        rows = rows[~later]
    if not rows["count"].any():
        raise InputError(f"{_INPUT} has no count above 0 in the years of the study.")
    unsexed = rows["sex"] == "all"
    if rows.loc[~unsexed, "count"].any():
        if lost := rows.loc[unsexed, "count"].sum():
            notes.note(
                f"The curves by sex leave out {counted(lost, 'animal')} of unknown sex. If those "
                "are the smallest, set growth.by_sex to false to see their effect."
            )
        rows = rows[~unsexed]
    else:
        rows = rows[unsexed]
    classes, lengths, width = _classes(rows, settings.class_mm)
    rows = rows.assign(size=classes)[rows["count"] > 0]
    sample, dates = pd.factorize(_pooled(rows, settings.pool_days), sort=True)
    found = {}
    for sex, own in rows.assign(sample=sample).groupby("sex"):
        counts = np.zeros((len(dates), len(lengths)), int)
        np.add.at(counts, (own["sample"], own["size"]), own["count"])
        if (thin := counts.sum(axis=1) < settings.min_animals).any():
            days = [f"{date:%Y-%m-%d}" for date in dates[thin]]
            shown = days if len(days) < 7 else [*days[:5], f"{len(days) - 5} later dates"]
            notes.note(
                f"With fewer than {settings.min_animals} {'animals' if sex == 'all' else f'{sex}s'}"
                f", these samples are left out: {listed(shown)}."
            )
        found[str(sex)] = Samples(pd.DatetimeIndex(dates), lengths, width, counts * ~thin[:, None])
    return found


def _sexes(rows: pd.DataFrame, by_sex: bool) -> pd.Series:
    if not by_sex:
        return pd.Series("all", rows.index)
    sexes = rows["sex"].fillna("").str.upper().map(_SEXES)
    if len(unknown := rows[sexes.isna()]):
        raise InputError(
            f"{_INPUT}, {unknown['date'].iloc[0]:%Y-%m-%d}: the sex "
            f"{quoted(unknown['sex'].iloc[0])} "
            "is not known. Write female, male or unknown (or F, M or U), or leave it empty."
        )
    return sexes


def _classes(rows: pd.DataFrame, class_mm: float | None) -> tuple[np.ndarray, np.ndarray, float]:
    """Each row's class, the classes' middles, and their width."""
    microns = (rows["length_mm"].to_numpy() * _MICRONS).round().astype(int)
    distinct = np.unique(microns)
    gaps = np.diff(distinct) if len(distinct) > 1 else distinct
    step, usual = int(np.gcd.reduce(gaps)), int(np.quantile(gaps, 0.5, method="lower"))
    width = step if class_mm is None else round(class_mm * _MICRONS)
    if class_mm is None and usual != step:
        odd = np.flatnonzero(gaps % usual)
        between = (
            f", as from {distinct[odd[0]] / _MICRONS:g} to {distinct[odd[0] + 1] / _MICRONS:g} mm"
            if len(odd)
            else ""
        )
        raise InputError(
            f"{_INPUT}: the lengths are not the middles of equal classes. Most are "
            f"{usual / _MICRONS:g} mm apart, but not all{between}. Correct them, or set "
            f"growth.class_mm."
        )
    if width % step or not width:
        raise SettingsError(
            f"growth.class_mm must be a multiple of {step / _MICRONS:g} mm, the step of the "
            f"lengths in {_INPUT}. Otherwise the classes would have false peaks."
        )
    classes = (microns - distinct[0]) // width
    if classes.max() >= _MOST_CLASSES:
        raise InputError(
            f"{_INPUT}: lengths from {distinct[0] / _MICRONS:g} to {distinct[-1] / _MICRONS:g} mm "
            f"make more than {_MOST_CLASSES} classes of {width / _MICRONS:g} mm. Check the "
            "largest, or set a wider growth.class_mm."
        )
    middles = distinct[0] + (width - step) / 2 + width * np.arange(classes.max() + 1)
    return classes, middles / _MICRONS, width / _MICRONS


def _pooled(rows: pd.DataFrame, days: int) -> pd.Series:
    """Each row's sample, as the mean date of that sample's animals."""
    firsts: dict[pd.Timestamp, pd.Timestamp] = {}
    first = rows["date"].min()
    for date in sorted(rows["date"].unique()):
        first = firsts[date] = first if (date - first).days < days else date
    start = rows["date"].map(firsts)
    late = ((rows["date"] - start).dt.days * rows["count"]).groupby(start).transform("sum")
    mean = late / rows["count"].groupby(start).transform("sum")
    return start + pd.to_timedelta(mean.round(), unit="D")
