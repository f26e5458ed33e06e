"""The variables that a formula may use besides the declared covariates."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.schemas.names import TARGET_DAY_SHARE
from prawnstock.inputs.effort import days_of, has_trips

_NEW_MOON = pd.Timestamp("2000-01-06 18:14")
_SYNODIC_MONTH_DAYS = 29.530588853
_QUARTERS = ["new", "waxing", "full", "waning"]

OF_THE_LOGBOOK = ("vessel", "year", "period", "latitude", "longitude", "hours", "region", "cell")
OF_RECORDS = ("vessel", "year", "month", "region", "latitude", "longitude", "effort")
CATCHES = ("catch_kg", "target_kg", "other_kg")
# The length of each cyclic variable's cycle.
PERIODS = {"day_of_year": 365.0, "lunar_phase": 1.0}


def lunar_phase(dates: pd.Series) -> pd.Series:
    """The mean moon's age at noon UTC, as a share of its cycle: 0 when new and 0.5 when full."""
    age_days = (dates + pd.Timedelta(hours=12) - _NEW_MOON) / pd.Timedelta(days=1)
    return age_days / _SYNODIC_MONTH_DAYS % 1


def tide(dates: pd.Series) -> pd.Series:
    """The spring-neap cycle from the mean moon: 1 at new and full moon, -1 at the quarters."""
    return np.cos(4 * np.pi * lunar_phase(dates))


def luminance(dates: pd.Series) -> pd.Series:
    """The lit share of the moon's disc."""
    return (1 - np.cos(2 * np.pi * lunar_phase(dates))) / 2


def _moon(dates: pd.Series) -> pd.Series:
    return (4 * lunar_phase(dates)).round().mod(4).map(dict(enumerate(_QUARTERS)))


def _year_period(days: pd.DataFrame) -> pd.Series:
    code = 100 * days["year"] + days["period"]
    return code.map({n: f"{n // 100}-{n % 100}" for n in code.unique()})


def _local_effort(days: pd.DataFrame) -> pd.Series:
    return days_of(days).groupby([days["cell"], days["date"].dt.to_period("W")]).transform("sum")


def _fleet_size(days: pd.DataFrame) -> pd.Series:
    """A trip's dates are not known, so with trips it is the mean of the week."""
    if has_trips(days):
        return days_of(days).groupby(days["date"].dt.to_period("W")).transform("sum") / 7
    return days.groupby("date")["year"].transform("size")


def strategy(days: pd.DataFrame) -> pd.Series:
    """As in `split/strategies`."""
    return (days["proportion"] >= TARGET_DAY_SHARE).map({True: "target", False: "other"})


def day_of_year(days: pd.DataFrame, fishing_year: FishingYear = CALENDAR_YEAR) -> pd.Series:
    """From 0, so that a season is one run of days."""
    return fishing_year.day_of(days["date"]) - 1


# From a logbook's days. A covariate with the same name comes first.
COMPUTED: dict[str, Callable[[pd.DataFrame], pd.Series]] = {
    "month": lambda days: days["date"].dt.month,
    "year_period": _year_period,
    "day_of_year": day_of_year,
    "tide": lambda days: tide(days["date"]),
    "lunar_phase": lambda days: lunar_phase(days["date"]),
    "luminance": lambda days: luminance(days["date"]),
    "luminance_ahead": lambda days: luminance(days["date"] + pd.Timedelta(days=7)),
    "moon": lambda days: _moon(days["date"]),
    "local_effort": _local_effort,
    "fleet_size": _fleet_size,
    "days": days_of,
    "strategy": strategy,
}
