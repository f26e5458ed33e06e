"""What a rule's result depends on besides its data: its code and its libraries."""

import hashlib
import platform
import re
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from functools import cache
from importlib import metadata

from prawnstock import __version__
from prawnstock.engine.catalogue import METHODS, is_outside
from prawnstock.engine.declaring import Method, Stage
from prawnstock.engine.fishery import models_in, type_at
from prawnstock.engine.stages import (
    CALCULATION,
    HEADINGS,
    INGEST,
    OUTSIDE_SECTIONS,
    REPORT,
    step_writing,
)
from prawnstock.engine.tracking.imports import sources_of, text_of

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


def fingerprint(*steps: Stage, beside: Sequence[Method] = ()) -> tuple[str, dict[str, str]]:
    """A digest of these steps' code, and the versions of the libraries that it uses.

    The code is their scripts, the models of their settings, their tables' schemas, and every module
    that those can import. `beside` has the methods of other packages that the fishery uses.
    """
    code, libraries = _imported(steps, tuple(beside))
    return code, with_renderer(libraries) if REPORT in steps else libraries


def with_renderer(libraries: Mapping[str, str]) -> dict[str, str]:
    """These versions with those of what the report would now use, and of no other."""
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
def _imported(steps: tuple[Stage, ...], beside: tuple[Method, ...]) -> tuple[str, dict[str, str]]:
    if repeating := [step for step in steps if step.repeats]:  # and so run whatever they read
        steps = (
            *steps,
            *CALCULATION,
            *(step_writing(r.folder) for s in repeating for r in s.reads),
        )
    methods = [method for method in METHODS if method in beside or not is_outside(method.package)]
    sources, libraries = sources_of(name for step in steps for name in modules_of(step, methods))
    texts = {name: text_of(path) for name, path in sources.items()}
    named = {name for step in steps for read in step.reads for name in read.tables}
    named |= {table.name for step in steps for table in step.writes}
    for method in {*methods, *(m for m in METHODS if m.package in {s.package for s in steps})}:
        declared = [*method.tables, *(table for stage in method.stages for table in stage.writes)]
        texts |= {table.name: repr(table) for table in declared if table.name in named}
    digest = hashlib.sha256()
    for name in sorted(texts):
        digest.update(f"{name}\0{texts[name]}\0".encode())
    versions = {"python": platform.python_version(), "prawnstock": __version__}
    distributions = {own for name in libraries for own in _distributions(name)}
    return digest.hexdigest(), versions | {name: _version(name) for name in sorted(distributions)}


def modules_of(step: Stage, methods: Sequence[Method]) -> list[str]:
    """Its script, and what that reaches through the declarations and not by importing it."""
    modules = [step.module]
    if step.documents:
        modules += [f"{m.package}.{name}" for m in methods for name in ("declaration", *m.exhibits)]
    if step == INGEST:
        modules += [method.specs.__module__ for method in methods if method.specs]
    for key in step.settings:
        if key not in OUTSIDE_SECTIONS or is_outside(step.package):
            modules += _modules_of_setting(key)
    return modules


@cache
def _modules_of_setting(key: str) -> list[str]:
    filled = HEADINGS[key].filled if key in HEADINGS else None
    classes = [base for model in models_in(type_at(key)) for base in model.__mro__]
    return [own.__module__ for own in [*classes, *filter(None, [filled])]]


@cache
def _distributions(library: str) -> list[str]:
    """A name that nothing installed has is one that another package imports only if it can."""
    if library in _DISTRIBUTIONS:
        return _DISTRIBUTIONS[library]
    try:
        _version(library)
    except metadata.PackageNotFoundError:
        return sorted(metadata.packages_distributions().get(library, []))
    return [library]


@cache
def _version(distribution: str) -> str:
    # Found without parsing the whole description, which for some libraries is long.
    header = metadata.distribution(distribution).read_text("METADATA") or ""
    found = re.search(r"^Version: *(\S+)", header, re.MULTILINE)
    return found[1] if found else metadata.version(distribution)
