"""From a record's date and time to its fishing day."""

import re

import numpy as np
import pandas as pd

from prawnstock.engine.settings.files import InputFile
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.blocks import by_blocks

SECONDS_PER_HOUR, SECONDS_PER_DAY = 3600, 86_400
_TIME = re.compile(
    r"(?:(?:1899|1900|1904|1970)-\d\d-\d\d[ T])?"
    r"(\d\d?)[:.H]?(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([AP])?\.?M?\.?Z?",
    re.ASCII,
)
_FRACTION = re.compile(r"0?[.,]\d{3,}", re.ASCII)


def seconds_of_day(dates: np.ndarray) -> np.ndarray:
    """0 for a date alone, and for one that is unknown."""
    return by_blocks(
        lambda own: np.where(np.isnat(own), 0, own.view(np.int64) % SECONDS_PER_DAY).astype("i4"),
        dates.astype("datetime64[s]", copy=False),
    )


def fishing_times(
    dates: np.ndarray, clock: pd.Categorical | None, file: InputFile, cautions: list[str]
) -> np.ndarray:
    """Local times, moved so that a fishing day starts at 00:00. A date with no time is not moved.

    Only a date alone is left at exactly 00:00, which is how later steps tell it from a shot.
    """
    seconds = seconds_of_day(dates)
    shift = round(SECONDS_PER_HOUR * ((file.add_hours or 0) - (file.day_starts_at or 0)))
    timed = _in_timed_years(dates, seconds > 0)
    if clock is not None and (own := _clock_seconds(clock)) is not None:
        joined = (seconds == 0) & (own >= 0)
        dates, timed = dates + (own * joined).astype("timedelta64[s]"), timed | joined
    if shift and file.day_starts_at and not timed.any() and not np.isnat(dates).all():
        raise InputError(
            f"{file.path}: day_starts_at needs the time of each row, and the dates have none. "
            "Give the header of the times as columns.time, or remove day_starts_at."
        )
    if shift and (~timed & ~np.isnat(dates)).any():
        cautions.append(
            f"{'Some' if timed.any() else 'The'} dates in {file.path} have no time of day, so "
            f"{'day_starts_at' if file.day_starts_at else 'add_hours'} does not move them. If the "
            "times are in another column, give its header as columns.time."
        )
    if not timed.any():
        return dates
    dates = dates + (shift * timed).astype("timedelta64[s]")
    return dates + (timed & (seconds_of_day(dates) == 0)).astype("timedelta64[s]")


def _in_timed_years(dates: np.ndarray, past_midnight: np.ndarray) -> np.ndarray:
    """00:00 is a time in a year whose rows mostly have one, and otherwise a date alone."""
    if not past_midnight.any() or past_midnight.all():
        return past_midnight
    usual = pd.Series(past_midnight).groupby(dates.astype("datetime64[Y]").view(np.int64))
    return past_midnight | (usual.transform("mean").to_numpy() > 0.5)


def _clock_seconds(clock: pd.Categorical) -> np.ndarray | None:
    """-1 where there is no time. None if the column holds something else, as shot numbers."""
    labels = list(clock.categories)
    # A spreadsheet drops the zeros of 0030, so 30 is a time among such as 2130.
    padded = any(re.fullmatch(r"\d{4}", label) for label in labels)
    by_label = [_seconds(label, padded) for label in labels]
    seconds = np.array([*by_label, -1], np.int32)[clock.codes]
    return seconds if (seconds >= 0).sum() > (clock.codes >= 0).sum() / 2 else None


def _seconds(text: str, padded: bool) -> int:
    if _FRACTION.fullmatch(text):
        return round(SECONDS_PER_DAY * float(text.replace(",", ".")))
    if text.isdigit() and not padded:
        return -1
    if not (match := _TIME.fullmatch(text.zfill(4) if text.isdigit() else text)):
        return -1
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    hour = hour % 12 + 12 * (match[4] == "P") if match[4] else hour
    seconds = hour * SECONDS_PER_HOUR + 60 * minute + second
    return min(seconds, SECONDS_PER_DAY - 1) if minute < 60 and seconds <= SECONDS_PER_DAY else -1
