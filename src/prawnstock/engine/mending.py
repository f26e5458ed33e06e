"""Everything that is wrong with some settings, and all that they lack, from one reading."""

import copy
import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NoReturn

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from prawnstock.engine.fishery import Fishery, implied_sections, tie_faults
from prawnstock.engine.settings.base import Section
from prawnstock.engine.settings.faults import Fault, faults_in
from prawnstock.engine.settings.kinds import homes_of
from prawnstock.engine.settings.overrides import overridden
from prawnstock.engine.settings.pasting import Keys
from prawnstock.engine.settings.salvage import UNKNOWN, salvaged
from prawnstock.engine.settings.scalars import as_a_number
from prawnstock.engine.stages import HEADINGS

_NOT_A_NUMBER = ("int_parsing", "int_type", "float_parsing", "float_type")


@dataclass
class Mending:
    """What some settings need."""

    faults: list[tuple[Keys, Keys, str]] = field(default_factory=list)
    """Each with the keys that name its place, and those that lead to its line."""
    lacks: dict[Keys, Any] = field(default_factory=dict)
    """The keys to add, each with its value or None."""

    def add(self, message: str, keys: Keys = (), unknown: Keys = ()) -> None:
        if keys or all(message != other for *_, other in self.faults):
            self.faults.append((keys, keys + unknown, message))


class _Unfinished(Fishery):
    def plain(self) -> NoReturn:
        raise TypeError("these settings are faulty")


def mending_of(values: Any, model: type[Section]) -> Mending:
    """For settings that `model` refuses."""
    mending, values, mistyped = Mending(), copy.deepcopy(values), list[Keys]()
    # An unknown key hides the other faults of its section, so each is taken out in turn.
    while True:
        known, errors = len(mistyped), _errors(values, model)
        for error in errors:
            keys = _keys(error)
            if not any(keys[: len(meant)] == meant for meant in mistyped if meant):
                _record(_reworded(error, keys, model), keys, values, mending)
            if error["type"] == "unknown_key":
                mistyped += _set_aside(values, keys, error["ctx"]["meant"])
        if len(mistyped) == known:
            break
    if model is Fishery and isinstance(values, dict):
        _follow_ties(values, mending)
    return mending


def _errors(values: Any, model: type[Section]) -> list[ErrorDetails]:
    try:
        model.model_validate(values)
    except ValidationError as error:
        return error.errors()
    return []


def _keys(error: ErrorDetails) -> Keys:
    # Pydantic adds the member of a union that it tried, as in "constrained-float".
    return tuple(
        key
        for key in error["loc"]
        if isinstance(key, int) or (key.isidentifier() and key not in ("str", "int", "float"))
    )


def _reworded(error: ErrorDetails, keys: Keys, model: type[Section]) -> ErrorDetails:
    """An unknown key that another section has is told where it belongs."""
    if error["type"] != "unknown_key":
        return error
    message = error["msg"]
    for key, guess in error["ctx"]["meant"].items():
        homes = {home: _shared(home, keys) for home in homes_of(key, model)}
        names = [".".join(home) for home in homes if homes[home] == max(homes.values())]
        if names:
            places = [f"under {name}" if name else "at the left margin" for name in names[:3]]
            where = f"It belongs {' or '.join(places)}{', for example' * (len(names) > 3)}."
            advice = rf'"{key}" is not a setting\. (Did you mean "\w+"\?|The choices [^.]*\.)'
            other = f' Or did you mean "{guess}"?' if guess else ""
            message = re.sub(advice, f'"{key}" is not a setting here. {where}{other}', message)
    return {**error, "msg": message}


def _shared(one: Keys, other: Keys) -> int:
    """How many keys two places start with in common."""
    return next(
        (i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b),
        min(len(one), len(other)),
    )


def _record(error: ErrorDetails, keys: Keys, values: Any, mending: Mending) -> None:
    if error["type"] == "value_error":
        for fault in faults_in(error["ctx"]["error"]):
            mending.add(str(fault), keys)
        return
    message = "this setting is required" if error["type"] == "missing" else error["msg"]
    if isinstance(error["input"], str | int | float):
        message += f", not {error['input']!r}"
    if error["type"] in _NOT_A_NUMBER and isinstance(error["input"], str):
        message += f". {remedy}." if (remedy := as_a_number(error["input"])) else ""
    elif error["type"] in ("list_type", "tuple_type"):
        message += ". A list goes in square brackets, as [1, 2], or has a dash before each item."
    mending.add(message, keys, (error["ctx"]["key"],) if error["type"] == "unknown_key" else ())
    if error["type"] == "missing" and keys == error["loc"] and isinstance(keys[-1], str):
        one_file = keys[-3:-1] == ("files", 0) and _at(values, keys[:-2]) is None
        mending.lacks[(*keys[:-3], keys[-1]) if one_file else keys] = None


def _at(values: Any, keys: Keys) -> Any:
    for key in keys:
        try:
            values = values[key]
        except (LookupError, TypeError):
            return None
    return values


def _set_aside(values: Any, keys: Keys, meant: Mapping[Any, str | None]) -> Iterator[Keys]:
    """Remove a section's unknown keys. Gives the place of what each stood for, if that is plain."""
    section = _at(values, keys)
    for key, guess in meant.items():
        if isinstance(section, dict) and key in section:
            del section[key]
            if guess is None or guess in section:
                yield ()
            else:
                section[guess] = UNKNOWN
                yield (*keys, "files", 0, guess) if guess == "path" else ()
                yield (*keys, guess)


def _follow_ties(values: dict[str, Any], mending: Mending) -> None:
    """What is lacking is added a fault at a time, to find what that would lack in its turn."""
    faults = _faults_of_sound_part(values)
    for fault in faults:
        mending.add(str(fault))
    tried: set[str] = set()
    # From the last, since a model knows better than the inputs which of them it would have.
    while untried := [fault for fault in faults if set(fault.lacks) - tried]:
        fault = untried[-1]
        tried |= set(fault.lacks)
        mending.add(str(fault))
        for key, value in fault.lacks.items():
            keys = tuple(key.split("."))
            if (
                len(keys) > 2
                and keys[0] == "inputs"
                and isinstance(path := _at(values, keys[:2]), str)
            ):
                values["inputs"][keys[1]] = {"path": path}  # a path alone has nothing under it
                mending.lacks[(*keys[:2], "path")] = path
            mending.lacks[keys] = value
        added: dict[str, Any] = {
            key: {} if value is None else value for key, value in fault.lacks.items()
        }
        try:
            values = overridden(values, added)
        except ValueError:
            continue
        faults = _faults_of_sound_part(values)


def _faults_of_sound_part(values: Mapping[str, Any]) -> list[Fault]:
    raised = (e["ctx"]["error"] for e in _errors(values, Fishery) if e["type"] == "value_error")
    within = [fault for error in raised for fault in faults_in(error) if fault.lacks]
    fishery = salvaged(_Unfinished, values)
    try:
        implied = implied_sections(fishery)
    except (TypeError, AttributeError):  # so whether the study has those sections is not known
        return within
    vars(fishery).update({n: salvaged(HEADINGS[n].model, own) for n, own in implied.items()})
    with warnings.catch_warnings(action="ignore"):  # of any attempt to write out a faulty value
        return within + tie_faults(fishery, unsound=True)
