"""What type of value each place in the settings takes."""

from collections.abc import Iterator, Sequence
from functools import cache
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel

from prawnstock.engine.settings.files import Input, InputFile
from prawnstock.engine.settings.salvage import is_model


def options(annotation: Any) -> list[Any]:
    """The members of a union, without their constraints."""
    if get_origin(annotation) is Annotated:
        return options(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [option for part in get_args(annotation) for option in options(part)]
    return [annotation]


def option_of(annotation: Any, *origins: type) -> Any:
    """Its member that is a list, say, or None."""
    return next((own for own in options(annotation) if get_origin(own) in origins), None)


def model_of(annotation: Any) -> type[BaseModel] | None:
    return next(filter(is_model, options(annotation)), None)


@cache
def keys_of(model: type[BaseModel]) -> dict[str, Any]:
    """The type of each key that may be written in a section."""
    fields = (InputFile.model_fields if issubclass(model, Input) else {}) | model.model_fields
    return {key: field.rebuild_annotation() for key, field in fields.items()}


def item_type(annotation: Any, position: int = 0) -> Any:
    """Of a list or a tuple. Any, for anything else."""
    parts = [part for part in get_args(option_of(annotation, list, tuple)) if part is not ...]
    return parts[min(position, len(parts) - 1)] if parts else Any


def type_under(annotation: Any, keys: Sequence[str]) -> Any:
    """The type that these keys and positions lead to. Any, if they lead nowhere."""
    for key in keys:
        if model := model_of(annotation):
            annotation = keys_of(model).get(key, Any)
        elif mapping := option_of(annotation, dict):
            annotation = get_args(mapping)[1]
        else:
            annotation = item_type(annotation, int(key)) if key.isdecimal() else Any
    return annotation


def homes_of(key: str, annotation: Any, place: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    """The sections that have this key."""
    if model := model_of(annotation):
        if key in keys_of(model):
            yield place
        for name, inner in keys_of(model).items():
            if not (issubclass(model, Input) and name == "files") and name not in place[:-1]:
                yield from homes_of(key, inner, (*place, name))
    elif mapping := option_of(annotation, dict):
        yield from homes_of(key, get_args(mapping)[1], (*place, "<name>"))
    elif option_of(annotation, list):
        yield from homes_of(key, item_type(annotation), place)
