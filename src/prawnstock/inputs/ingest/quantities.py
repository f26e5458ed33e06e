"""What a numeric column may hold besides plain numbers: a unit, clock hours, yes and no."""

import math
import re

import numpy as np

from prawnstock.inputs.fields import Field
from prawnstock.inputs.ingest.numbers import parse_number

KG_PER = {"kg": 1.0, "t": 1000.0, "kt": 1e6, "lb": 0.45359237}
FLAGS = dict.fromkeys(("true", "yes", "t", "y", "1"), 1.0) | dict.fromkeys(
    ("false", "no", "f", "n", "0"), 0.0
)
USUAL_MISSING_CODES = (-9, -99, -999, -9999)
_UNIT_WORDS = {
    "kt": r"kt|kilotonnes?|(?:1,?)?'?000\W*t(?:onnes|ons)?",
    "kg": "kg|kgs|kilos|kilograms",
    "t": "t|tonnes?|tons?",
    "lb": "lbs?|pounds",
}
_CLOCK = re.compile(r"([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9]))?")


def parse_quantity(text: str, field: Field, decimal: str) -> float:
    """As `parse_number`; hours may also be 15:36, and a covariate yes or no."""
    if field.name == "hours" and (clock := _CLOCK.fullmatch(text)):
        return round(sum(int(part or 0) / 60**i for i, part in enumerate(clock.groups())), 6)
    if field.covariate and text.isalpha():
        return FLAGS.get(text.lower(), math.nan)
    return parse_number(text, decimal)


def unit_in(header: str) -> str | None:
    """The unit of mass that ends a header such as "Banana (t)"."""
    for unit, words in _UNIT_WORDS.items():
        if re.search(rf"(?:^|[\W_])(?:{words})\W*$", header.lower()):
            return unit
    return None


def counts_packs(header: str) -> bool:
    """Whether a header is such as "Catch (100 kg)" or "Catch, cartons"."""
    lots = r"[(\[] ?x? ?\d[\d,]* ?(?:kgs?|lbs?)\b|(?<![a-z])(?:cartons|boxes|baskets)(?![a-z])"
    return bool(re.search(lots, header.lower()))


def converted(values: np.ndarray, unit: str, to: str) -> np.ndarray:
    """To the milligram, so that 0.1234 t and 123.4 kg are the same number."""
    return np.round(np.round(values * KG_PER[unit], 6) / KG_PER[to], 9)


def undeclared_code(values: np.ndarray) -> int | None:
    """A usual code for "missing", if it is the column's only negative value."""
    negative = np.unique(values[values < 0])
    return int(negative[0]) if negative.size == 1 and negative[0] in USUAL_MISSING_CODES else None
