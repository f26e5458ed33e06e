"""As much of some faulty settings as is sound, so that the rest can still be checked."""

from collections.abc import Mapping
from types import NoneType, UnionType
from typing import Annotated, Any, NoReturn, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, TypeAdapter, ValidationError

Model = TypeVar("Model", bound=BaseModel)


class _Unknown:
    """A setting that is there, with a value that nothing may rely on."""

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError("this setting is faulty")

    __eq__ = __ne__ = __str__ = __format__ = _refuse


UNKNOWN: Any = _Unknown()


def salvaged(model: type[Model], given: Mapping[str, Any]) -> Model:
    """With UNKNOWN for each value that is faulty, or is required and not given."""
    values = {}
    for name, field in model.model_fields.items():
        if name not in given and not field.is_required():
            continue
        value, inner = given.get(name, {}), bare(field.annotation)
        try:
            values[name] = TypeAdapter(field.rebuild_annotation()).validate_python(value)
        except (ValidationError, TypeError):
            whole = is_model(inner) and isinstance(value, Mapping)
            values[name] = salvaged(inner, value) if whole else UNKNOWN
    return model.model_construct(**values)


def bare(annotation: Any) -> Any:
    """A type without its constraints. Of several, the first."""
    while get_origin(annotation) in (Annotated, Union, UnionType):
        annotation = next(part for part in get_args(annotation) if part is not NoneType)
    return annotation


def is_model(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, BaseModel)
