"""The figures and tables that the methods offer the report, by name."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from matplotlib.figure import Figure

from prawnstock.engine.catalogue import METHODS
from prawnstock.errors import DeclarationError
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown


def _offered(kind: str) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for method in METHODS:
        for name in method.exhibits:
            listed = getattr(import_module(f"{method.package}.{name}"), kind, ())
            own = listed if isinstance(listed, dict) else {make.__name__: make for make in listed}
            for taken in found.keys() & own.keys():
                raise DeclarationError(method.package, f'"{taken}" is already among the {kind}')
            found |= own
    return found


FIGURES: dict[str, Callable[..., Figure]] = _offered("FIGURES")
TABLES: dict[str, Callable[[Results], Markdown]] = _offered("TABLES")
GLOBALS = _offered("GLOBALS")
"""Whatever else the report's sources may call on."""
