"""One unquoted value, read as the type that its setting takes.

YAML by itself reads 070 as 56, 1:30 as 90 and NO as false, whatever the setting.
"""

import re
from types import NoneType
from typing import Any, Literal, get_args, get_origin

from prawnstock.engine.settings.kinds import options

_NULLS = ("", "~", "null", "Null", "NULL", "None")
_TRUTHS = {
    **dict.fromkeys(["true", "yes", "on", "t", "y"], True),
    **dict.fromkeys(["false", "no", "off", "f", "n"], False),
}
_WHOLE = re.compile(r"[-+]?[0-9]+(_[0-9]+)*L?")
_DECIMAL = re.compile(r"[-+]?([0-9][0-9_]*\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}([,' \u00a0\u202f][0-9]{3})+(\.[0-9]+)?")
_NOT_FINITE = {".inf": "inf", "+.inf": "inf", "-.inf": "-inf", ".nan": "nan"}
_LONGEST_NUMBER = 400


def truth(text: str) -> bool | None:
    """In YAML's words, R's or Python's."""
    return _TRUTHS.get(text.lower())


def number(text: str) -> int | float | None:
    """In base ten, whatever zeros lead it."""
    text = re.sub("^[−–]", "-", text[:_LONGEST_NUMBER])
    if _WHOLE.fullmatch(text):
        return int(text.removesuffix("L"))
    if re.fullmatch("0x[0-9a-fA-F]+", text):
        return int(text, 16)
    if _DECIMAL.fullmatch(text):
        return float(text.replace("_", ""))
    return float(_NOT_FINITE[text.lower()]) if text.lower() in _NOT_FINITE else None


def scalar(text: str, annotation: Any) -> Any:
    """What cannot be read as its type stays text, so that it is refused as it was written."""
    kinds = options(annotation)
    choices = [c for kind in kinds if get_origin(kind) is Literal for c in get_args(kind)]
    if chosen := [choice for choice in choices if str(choice).lower() == text.lower()]:
        return text if text in chosen else chosen[0]
    optional, value = NoneType in kinds or Any in kinds, number(text)
    if not text or (optional and (text in _NULLS or (text == "NA" and str not in kinds))):
        return None
    if str in get_args(annotation) or annotation is str:  # any text, and so a label
        return value if type(value) in kinds and str(value) == text else text
    if truth(text) is not None and (bool in kinds or (Any in kinds and len(text) > 1)):
        return truth(text)
    if str in kinds and int not in kinds and float not in kinds:
        return text
    if value is None and float in kinds and not _THOUSANDS.fullmatch(text):
        value = number(text.replace(",", ".")) if all(not get_args(k) for k in kinds) else None
    if isinstance(value, float) and value.is_integer() and float not in kinds and Any not in kinds:
        return int(value)
    return text if value is None else value


def as_a_number(text: str) -> str:
    """How to write as a number what could not be read as one, if that is plain."""
    if truth(text) is not None:
        return "It takes a number, and is no switch"
    if found := re.fullmatch(r"(-?)(\d{1,2}):([0-5]\d)", text):
        hours = f"{found[1]}{int(found[2]) + int(found[3]) / 60:.4g}"
        return f"If that is hours and minutes, write {hours}"
    if _THOUSANDS.fullmatch(text):
        whole = re.sub(r"[^-\d.]", "", text)
        either = f", or {text.replace(',', '.')}" * bool(re.fullmatch(r"-?\d+,\d+", text))
        return f"Write {whole}{either}"
    if (percent := number(text.removesuffix("%").strip())) is not None and text.endswith("%"):
        return f"If it is a share, write {percent / 100:g}"
    if (
        found := re.fullmatch(r"(\d{1,9}(?:\.\d+)?) */ *([1-9]\d{0,8}(?:\.\d+)?)", text)
    ) is not None:
        return f"Write {float(found[1]) / float(found[2]):.6g}"
    if text in (*_NULLS, "NA"):
        return "For its default, leave the line out"
    return "Write the number alone, with no unit" if re.fullmatch(r"[\d.]+ *[^\d.]+", text) else ""
