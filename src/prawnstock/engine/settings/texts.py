"""The texts within nested settings, whether those are models or plain values."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from pydantic import BaseModel

# The settings whose keys are the user's own labels, and so count as texts.
LABELS_AS_KEYS = (".vessel_codes",)


def with_texts(value: Any, change: Callable[[str, str], str], key: str = "") -> Any:
    """Nested settings with each text changed. `change` is given its dotted key, and the text."""
    if isinstance(value, str):
        return change(key, value)
    own = {name: with_texts(item, change, _under(key, name)) for name, item in _members(value)}
    if key.endswith(LABELS_AS_KEYS):
        own = {change(_under(key, name), name): item for name, item in own.items()}
    if isinstance(value, BaseModel):
        return value.model_copy(update=own)
    if isinstance(value, list | tuple):
        return type(value)(own.values())
    return own if isinstance(value, Mapping) else value


def texts_of(value: Any, key: str = "", keys: bool = False) -> Iterator[tuple[str, str]]:
    """Each text with its dotted key. With `keys`, the keys count as texts too."""
    if isinstance(value, str):
        yield key, value
    for name, item in _members(value):
        if (keys or key.endswith(LABELS_AS_KEYS)) and isinstance(name, str):
            yield _under(key, name), name
        yield from texts_of(item, _under(key, name), keys)


def _members(value: Any) -> Iterable[tuple[Any, Any]]:
    if isinstance(value, BaseModel | Mapping):
        return dict(value).items()
    return enumerate(value) if isinstance(value, list | tuple) else ()


def _under(key: str, name: object) -> str:
    return f"{key}.{name}".removeprefix(".")
