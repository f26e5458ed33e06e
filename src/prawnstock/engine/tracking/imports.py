"""Every module that some modules can import, found without importing any."""

import re
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from prawnstock.engine.catalogue import METHODS, is_outside
from prawnstock.engine.declaring import folder_of
from prawnstock.engine.layout import PACKAGE

# The package imports this, but no result depends on it.
_OLD_NAMES = f"{PACKAGE.name}.moved"
# Quicker than parsing every module on every run; a test holds it equal to the parser.
_IMPORT = re.compile(r"^ *(?:import ([\w.]+)|from ([\w.]+) import (\([^)]*\)|.*))", re.MULTILINE)
_IN_A_FACE = re.compile(r"^from \.([\w.]+) import \(?\s*(\w+) as", re.MULTILINE)


def sources_of(modules: Iterable[str]) -> tuple[dict[str, Path], set[str]]:
    """The files by module, and the top-level names of the libraries that they import."""
    sources: dict[str, Path] = {}
    pending, seen, libraries = set(modules), set(), set()
    while pending:
        seen.add(name := pending.pop())
        top = name.partition(".")[0]
        if top in _outside():
            sources |= _outside()[top]
            pending |= {other for path in _outside()[top].values() for other in _needed(path)}
        elif top != PACKAGE.name:
            libraries.add(top)
        elif not name.startswith(_OLD_NAMES) and (path := _module_path(name)):
            sources[name] = path
            pending |= {*_needed(path), name.rpartition(".")[0] or name}
        pending -= seen
    return sources, libraries - {"", *sys.stdlib_module_names}


@cache
def _outside() -> dict[str, dict[str, Path]]:
    """Another package's files. All of them count, however they import each other."""
    tops = {method.package.partition(".")[0] for method in METHODS if is_outside(method.package)}
    return {
        top: {
            f"{top}/{path.relative_to(folder_of(top)).as_posix()}": path
            for path in folder_of(top).rglob("*.py")
        }
        for top in tops
    }


@cache
def _needed(path: Path) -> frozenset[str]:
    """A name from a face stands for the module that has it, and a whole face for all of them."""
    names = set(imports_of(path))
    for plain, package, members in _imports_in(path):
        for name in [f"{package}.{member}" for member in members] or [plain]:
            owner, _, member = name.rpartition(".")
            names.update(_face(name).values(), filter(None, [_face(owner).get(member)]))
    return frozenset(names)


@cache
def _face(package: str) -> dict[str, str]:
    """The module of each name that a package offers through its `__init__.pyi`."""
    path = _module_path(package) if not is_outside(package) else None
    if not (path and path.stem == "__init__" and path.with_suffix(".pyi").is_file()):
        return {}
    found = _IN_A_FACE.findall(text_of(path.with_suffix(".pyi")))
    return {name: f"{package}.{module}" for module, name in found}


@cache
def imports_of(path: Path) -> frozenset[str]:
    """Every module that the file names. In `from a import b`, a.b may be one too."""
    names = set()
    for plain, package, members in _imports_in(path):
        names.add(plain or package)
        if package.startswith(PACKAGE.name):
            names.update(f"{package}.{member}" for member in members)
    return frozenset(names)


@cache
def _imports_in(path: Path) -> list[tuple[str, str, list[str]]]:
    return [
        (plain, package, re.findall(r"\w+", re.sub(r"#.*", "", members)))
        for plain, package, members in _IMPORT.findall(text_of(path))
    ]


@cache
def _module_path(name: str) -> Path | None:
    stem = PACKAGE.parent.joinpath(*name.split("."))
    if not name.islower():  # a class or constant, which a case-blind disk could mistake for a file
        return None
    return next((p for p in (stem / "__init__.py", stem.with_suffix(".py")) if p.is_file()), None)


@cache
def text_of(path: Path) -> str:
    return path.read_text("utf-8")
