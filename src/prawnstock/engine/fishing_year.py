"""A year that may start in any month: its name, and the days, weeks and months within it.

A month is a calendar month, from 1 for January. A `place` counts the months of a fishing year.
Years and months may be numbers, arrays or columns.
"""

from calendar import month_name
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

_WEEKS = 52
_COMMON_YEAR = 2001  # neither it nor the next has a leap day
JANUARY_TO_DECEMBER = (1, 12)


def months_from(first: int, last: int) -> list[int]:
    """A run of months, which may pass the new year."""
    return [(first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1)]


@dataclass(frozen=True)
class FishingYear:
    """It is named for the calendar year in which it starts."""

    first_month: int = 1

    @property
    def is_calendar(self) -> bool:
        return self.first_month == 1

    @property
    def first_month_name(self) -> str:
        return month_name[self.first_month]

    @property
    def whole(self) -> tuple[int, int]:
        """Its first and last month."""
        return self.first_month, self.month_at(12)

    @property
    def months(self) -> list[int]:
        return months_from(*self.whole)

    def place(self, month: Any) -> Any:
        return (month - self.first_month) % 12 + 1

    def places_of(self, seasons: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
        return [(self.place(first), self.place(last)) for first, last in seasons]

    def month_at(self, place: Any) -> Any:
        return (place + self.first_month - 2) % 12 + 1

    def in_order(self, by_month: Sequence[Any]) -> list[Any]:
        """Twelve values, which are given from January, from the start of the year."""
        return [by_month[month - 1] for month in self.months]

    def holding(self, calendar_year: Any, month: Any) -> Any:
        """The fishing year that a calendar month lies in."""
        return calendar_year - (month < self.first_month)

    def ending(self, calendar_year: Any, month: Any, last: int) -> Any:
        """The fishing year in which a calendar month's season ends, with the month `last`."""
        return self.holding(calendar_year + (month > last), last)

    def calendar_year(self, year: Any, month: Any) -> Any:
        """That of a month of a fishing year."""
        return year + (month < self.first_month)

    def start(self, year: int, place: int = 1) -> date:
        """The first day of a year, or of one of its months."""
        month = self.month_at(place)
        return date(self.calendar_year(year, month), month, 1)

    def date_in(self, year: int, month_day: str) -> date:
        """The date of "04-15" in a fishing year."""
        return date.fromisoformat(f"{self.calendar_year(year, int(month_day[:2]))}-{month_day}")

    def of(self, dates: "pd.Series") -> "pd.Series":
        """The fishing year of each date."""
        return self.holding(dates.dt.year, dates.dt.month)

    def day_of(self, dates: "pd.Series") -> "pd.Series":
        """The day of the year, from 1."""
        days = dates.to_numpy().astype("datetime64[D]")
        months = days.astype("datetime64[M]")
        since_start = (months.astype("int64") - self.first_month + 1) % 12
        first_days = (months - since_start).astype("datetime64[D]")
        # On the dates' own index, and unknown where they are.
        return 0 * dates.dt.day + (days - first_days).astype("int32") + 1

    def week_of(self, dates: "pd.Series") -> "pd.Series":
        """The week of the year, from 1. The last has the year's spare days."""
        return ((self.day_of(dates) - 1) // 7 + 1).clip(upper=_WEEKS).astype(int)

    @property
    def month_of_each_week(self) -> list[int]:
        """By the week's middle day."""
        first = self.start(_COMMON_YEAR).toordinal()
        return [date.fromordinal(first + 7 * week + 3).month for week in range(_WEEKS)]

    def periods_before(self, periods_per_year: int) -> float:
        """The periods of a calendar year that pass before it starts; of weeks, to the nearest."""
        if periods_per_year == _WEEKS:
            return round((self.start(_COMMON_YEAR) - date(_COMMON_YEAR, 1, 1)).days / 7)
        return (self.first_month - 1) * periods_per_year / 12

    def span(self, year: int) -> str:
        """'July 2022 to June 2023'."""
        return " to ".join(self.month_label(year, month) for month in self.whole)

    def month_label(self, year: int, month: int) -> str:
        """'March 2023', for that month of the fishing year 2022 that starts in July."""
        return f"{month_name[month]} {self.calendar_year(year, month)}"

    def require_in_order(self, key: str, seasons: Sequence[tuple[int, int]]) -> None:
        """Raise ValueError unless these runs of months follow each other within the year."""
        places = [self.place(month) for season in seasons for month in months_from(*season)]
        if places != sorted(set(places)):
            first, last = (month_name[month] for month in self.whole)
            raise ValueError(
                f"{key}: list the seasons in order, without overlap, and each within the fishing "
                f"year, {first} to {last}. If a season runs past its end, set calendar.first_month"
            )


CALENDAR_YEAR = FishingYear()
