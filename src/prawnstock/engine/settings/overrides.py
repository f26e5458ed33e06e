"""Nested settings, read and changed by dotted key."""

import copy
from collections.abc import Mapping
from typing import Any


def overridden(settings: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A copy with each key set. A number in a key is a position in a list, from 0."""
    values = copy.deepcopy(dict(settings))
    for dotted, value in changes.items():
        *sections, last = dotted.split(".")
        try:
            place: Any = values
            for section in sections:
                if isinstance(place, dict) and place.get(section) is None:
                    place[section] = {}
                place = place[int(section) if isinstance(place, list) else section]
            place[int(last) if isinstance(place, list) else last] = value
        except (IndexError, TypeError, ValueError):
            raise ValueError(f'"{dotted}" is not a setting') from None
    return values


def setting_at(settings: Mapping[str, Any], key: str) -> Any:
    """The value of a dotted key in `Fishery.plain()`; None if its section is absent."""
    value: Any = settings
    for name in key.split("."):
        value = None if value is None else value.get(name)
    return value
