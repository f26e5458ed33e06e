"""Latitudes and longitudes: decimal degrees, or degrees and minutes, with a sign or a letter."""

import math
import re

import numpy as np

_PART = r"(\d+(?:[.,]\d*)?)"
_ANGLE = re.compile(
    rf"([NSEW])? ?([-+])? ?{_PART}"
    rf"(?:(?: ?(?:°|:|-|DEG|D) ?| ){_PART}(?:(?: ?[':] ?| ){_PART})?)?"
    r" ?(?:°|DEG|''|'|\")? ?([NSEW])?",
    re.ASCII,
)
_LETTERS = {"latitude": "NS", "longitude": "EW"}
_LARGEST = {"latitude": 90, "longitude": 180}
_BESIDE_180 = 45
# With this many distinct values, decimal degrees miss .60-.99 by chance once in 27,000 times.
ENOUGH_TO_TELL_MINUTES = 20


def parse_angle(text: str, axis: str, unsigned_is_negative: bool, dot_minutes: bool) -> float:
    """Decimal degrees, or NaN if the text is not a position on this axis."""
    match = _ANGLE.fullmatch(text.upper())
    if not match:
        return math.nan
    before, sign, degrees, minutes, seconds, after = match.groups()
    letter = before or after
    parts = [part.replace(",", ".") for part in (degrees, minutes, seconds) if part]
    parts[0] = re.sub(r"\.0*$", "", parts[0]) if minutes else parts[0]
    if (before and after) or (letter and letter not in _LETTERS[axis]):
        return math.nan
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        return math.nan
    negative = letter in "SW" if letter else sign == "-" or (not sign and unsigned_is_negative)
    if sign and negative != (sign == "-"):
        return math.nan
    size = sum(float(part) / 60**i for i, part in enumerate(parts))
    if dot_minutes and len(parts) == 1:
        size = float(from_dot_minutes(np.array(size)))
    return -size if negative else size


def from_dot_minutes(values: np.ndarray) -> np.ndarray:
    """13.45, meaning 13° 45′, as 13.75. NaN where there would be 60 minutes or more."""
    degrees = np.trunc(values)
    minutes = np.round((values - degrees) * 100, 8)
    return np.where(np.abs(minutes) < 60, degrees + minutes / 60, np.nan)


def on_the_globe(latitude: np.ndarray, longitude: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Whether each latitude, and each longitude, is possible."""
    return np.abs(latitude) <= _LARGEST["latitude"], np.abs(longitude) <= _LARGEST["longitude"]


def wrapped(longitude: np.ndarray, across_180: bool) -> np.ndarray:
    """From 0 to 360, or from -180 to 180. What is neither way of writing one is left as it is."""
    if across_180:
        turned = (longitude < 0) & (longitude >= -180)
    else:
        turned = (longitude > 180) & (longitude <= 360)
    if not turned.any():
        return longitude
    return np.where(turned, np.round(longitude + (360 if across_180 else -360), 6), longitude)


def straddles_180(longitude: np.ndarray) -> bool:
    """Whether these lie on both sides of 180°, and closer together that way than across 0°."""
    longitude = longitude[np.isfinite(longitude)]
    east = longitude % 360
    if not ((east < 180) & (east >= 180 - _BESIDE_180)).any():
        return False
    if not ((east > 180) & (east <= 180 + _BESIDE_180)).any():
        return False
    return bool(np.ptp(east) < np.ptp((east + 180) % 360))


def looks_like_minutes(latitude: np.ndarray, longitude: np.ndarray) -> bool:
    """Whether positions cross whole degrees and yet skip the decimals from .60 to .99."""
    distinct = 0
    for values in (latitude, longitude):
        values = np.abs(values[np.isfinite(values)])
        if values.size and (np.round(values % 1, 8) >= 0.6).mean() > 0.01:
            return False
        if values.size and np.ptp(np.floor(np.quantile(values, [0.02, 0.98], method="nearest"))):
            distinct += np.unique(values).size
    return distinct >= ENOUGH_TO_TELL_MINUTES
