"""What a rule's result depends on besides its data: its code and its libraries."""

import hashlib
import platform
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from functools import cache
from importlib import metadata
from pathlib import Path

from prawnstock import __version__
from prawnstock.layout import PACKAGE
from prawnstock.tracking.steps import BRIDGE, CALCULATION, REPORT, SENSITIVITIES, Step

# Distributions that are not named as they are imported, or that compute through another.
_DISTRIBUTIONS = {
    "glum": ["glum", "tabmat", "scipy"],
    "jax": ["jax", "jaxlib"],
    "pygam": ["pygam", "scipy"],
    "pypandoc": ["pypandoc-binary"],
    "python_calamine": ["python-calamine"],
    "statsmodels": ["statsmodels", "scipy"],
    "yaml": ["pyyaml"],
}
# What renders the report where there is no Quarto.
_ENGINES = ("pypandoc-binary", "typst")
# Quicker than parsing every module on every run; a test holds it equal to the parser.
_IMPORT = re.compile(r"^ *(?:import ([\w.]+)|from ([\w.]+) import (\([^)]*\)|.*))", re.MULTILINE)


def fingerprint(*steps: Step) -> tuple[str, dict[str, str]]:
    """A digest of the scripts and of every module they can import, and the libraries' versions."""
    code, libraries = _imported(*steps)
    return code, with_renderer(libraries) if REPORT in steps else libraries


def with_renderer(libraries: Mapping[str, str]) -> dict[str, str]:
    """These versions with those of what `reporting.render` would now use, and of no other."""
    others = {name: v for name, v in libraries.items() if name not in ("quarto", *_ENGINES)}
    if quarto := shutil.which("quarto"):
        return others | {"quarto": _quarto_version(quarto)}
    return others | {name: _version(name) for name in _ENGINES}


@cache
def _quarto_version(program: str) -> str:
    """Its launcher answers from a file, in about 10 ms, without starting Quarto."""
    try:
        said = subprocess.check_output(
            [program, "--version"], stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL, timeout=60
        )
    except (OSError, subprocess.SubprocessError):
        said = b""  # rendering will say what is wrong
    found = re.search(rb"^\d+\.\d[\w.+-]*", said, re.MULTILINE)
    return found[0].decode() if found else "unknown"


@cache
def _imported(*steps: Step) -> tuple[str, dict[str, str]]:
    if {BRIDGE, SENSITIVITIES} & set(steps):  # they run the others' scripts
        steps = (*steps, *CALCULATION)
    sources = {f"scripts/{step.rule}": step.script for step in steps}
    pending = [name for script in sources.values() for name in imports_of(script)]
    libraries: set[str] = set()
    while pending:
        name = pending.pop()
        top = name.partition(".")[0]
        if top in sys.stdlib_module_names or name in sources:
            continue
        if top != PACKAGE.name:
            libraries.update(_DISTRIBUTIONS.get(top, [top]))
        elif path := _module_path(name):
            sources[name] = path
            pending += [*imports_of(path), name.rpartition(".")[0] or name]
    digest = hashlib.sha256()
    for name in sorted(sources):
        digest.update(f"{name}\0{_text(sources[name])}\0".encode())
    versions = {"python": platform.python_version(), "prawnstock": __version__}
    return digest.hexdigest(), versions | {name: _version(name) for name in sorted(libraries)}


@cache
def imports_of(path: Path) -> frozenset[str]:
    """Every module that the file names. In `from a import b`, a.b may be one too."""
    names = set()
    for plain, package, members in _IMPORT.findall(_text(path)):
        names.add(plain or package)
        if package.startswith(PACKAGE.name):
            names.update(f"{package}.{m}" for m in re.findall(r"\w+", members.partition("#")[0]))
    return frozenset(names)


@cache
def _module_path(name: str) -> Path | None:
    stem = PACKAGE.parent.joinpath(*name.split("."))
    if not name.islower():  # a class or constant, which a case-blind disk could mistake for a file
        return None
    return next((p for p in (stem / "__init__.py", stem.with_suffix(".py")) if p.is_file()), None)


@cache
def _text(path: Path) -> str:
    return path.read_text("utf-8")


@cache
def _version(distribution: str) -> str:
    # Found without parsing the whole description, which for some libraries is long.
    header = metadata.distribution(distribution).read_text("METADATA") or ""
    found = re.search(r"^Version: *(\S+)", header, re.MULTILINE)
    return found[1] if found else metadata.version(distribution)
