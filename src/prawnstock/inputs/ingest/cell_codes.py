"""The centres of coded cells: ICES rectangles, c-squares, and FAO's CWP squares."""

import math
import re

# What a code that cannot be read is not.
CELL_CODES = {
    "ices": "an ICES rectangle, such as 37F3 (a spreadsheet turns 37E4 into a number)",
    "c_squares": "a c-square, such as 3112:360",
    "cwp": "a CWP square of 1° or 5°, such as 5213128",
    "grid": "a code of the grid",
}
_NOWHERE = math.nan, math.nan
_ICES_BLOCKS = "ABCDEFGHJKLM"
_CWP_DEGREES = {"5": 1, "6": 5}
# The signs of latitude and longitude, by the digit of the quadrant.
_CWP_SIGNS = {"1": (1, 1), "2": (-1, 1), "3": (-1, -1), "4": (1, -1)}
_C_SQUARE_SIGNS = {"1": (1, 1), "3": (-1, 1), "5": (-1, -1), "7": (1, -1)}


def centre_of(code: str, system: str, axis: str) -> float:
    """The latitude or longitude of a cell's centre, or NaN if the code is not of this system."""
    read = {"ices": _ices, "c_squares": _c_square, "cwp": _cwp}[system]
    latitude, longitude = read(code.upper().replace(" ", ""))
    if not (abs(latitude) < 90 and abs(longitude) < 180):
        return math.nan
    return round(latitude if axis == "latitude" else longitude, 6)


def _ices(code: str) -> tuple[float, float]:
    """Rows of 30′ from 36°N, and columns of 1° from 44°W. Block A has only four columns."""
    match = re.fullmatch(r"(?!00)(\d\d)(A[0-3]|[B-HJ-L]\d|M[0-8])", code, re.ASCII)
    if not match:
        return _NOWHERE
    block, column = _ICES_BLOCKS.index(match[2][0]), int(match[2][1])
    return 35.75 + int(match[1]) / 2, (10 * block - 50 if block else -44) + column + 0.5


def _cwp(code: str) -> tuple[float, float]:
    """The size, the quadrant, and the corner that is nearest to 0°, 0°."""
    match = re.fullmatch(r"([56])([1-4])(\d\d)(\d{3})(?:\.0+)?", code, re.ASCII)
    if not match:
        return _NOWHERE
    size, (north, east) = _CWP_DEGREES[match[1]], _CWP_SIGNS[match[2]]
    latitude, longitude = int(match[3]), int(match[4])
    if latitude % size or longitude % size:
        return _NOWHERE
    return north * (latitude + size / 2), east * (longitude + size / 2)


def _c_square(code: str) -> tuple[float, float]:
    """A square of 10°; then, after each colon, a quarter of it and perhaps a hundredth."""
    if not re.fullmatch(r"[1357]\d{3}(?::[1-4]\d\d)*(?::[1-4])?", code, re.ASCII):
        return _NOWHERE
    first, *cycles = code.split(":")
    latitude, longitude, size = 10.0 * int(first[1]), 10.0 * int(first[2:]), 10.0
    for cycle in cycles:
        quarter = divmod(int(cycle[0]) - 1, 2)
        steps = (int(cycle[1]), int(cycle[2])) if cycle[1:] else quarter
        if cycle[1:] and (steps[0] // 5, steps[1] // 5) != quarter:
            return _NOWHERE
        size /= 10 if cycle[1:] else 2
        latitude, longitude = latitude + size * steps[0], longitude + size * steps[1]
    north, east = _C_SQUARE_SIGNS[first[0]]
    return north * (latitude + size / 2), east * (longitude + size / 2)
