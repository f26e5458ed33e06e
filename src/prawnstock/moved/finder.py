"""Answer the import of a module that has moved, from the table of where its names are now."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from prawnstock.moved.table import MOVED, RENAMED

_PREFIX = "prawnstock."


class _OldModule(ModuleType):
    """One whose names have gone to several places. Each is imported when it is first asked for."""

    def __getattr__(self, name: str) -> Any:
        old = self.__name__.removeprefix(_PREFIX)
        if name == "__all__":
            return [own for own in dir(self) if not own.startswith("_")]
        if place := RENAMED.get(f"{old}:{name}"):
            module, _, new = place.partition(":")
            return getattr(import_module(_PREFIX + module), new)
        if f"{old}.{name}" in MOVED:
            return import_module(f"{self.__name__}.{name}")
        for module in MOVED[old].split() if not name.startswith("__") else ():
            if hasattr(home := import_module(_PREFIX + module), name):
                return getattr(home, name)
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")

    def __dir__(self) -> list[str]:
        old = self.__name__.removeprefix(_PREFIX)
        names = {n for module in MOVED[old].split() for n in dir(import_module(_PREFIX + module))}
        return sorted(names | {k.partition(":")[2] for k in RENAMED if k.startswith(f"{old}:")})


class _Finder:
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        old = name.removeprefix(_PREFIX)
        if old == name or old not in MOVED:
            return None
        is_package = any(other.startswith(f"{old}.") for other in MOVED)
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _OldModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        """A module that moved whole is the same object under both names."""
        old = module.__name__.removeprefix(_PREFIX)
        homes = [import_module(_PREFIX + name) for name in MOVED[old].split()[:1]]
        whole = len(MOVED[old].split()) == 1 and not any(k.startswith(f"{old}:") for k in RENAMED)
        if whole and "__path__" not in vars(module):
            sys.modules[module.__name__] = homes[0]


def install() -> None:
    """Ahead of Python's own, which would take a folder of leftover bytecode for a package."""
    sys.meta_path.insert(0, _Finder())
