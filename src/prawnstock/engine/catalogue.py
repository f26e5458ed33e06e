"""Find the declarations: those of the package, and those that other packages add.

The engine knows the methods only through this.
"""

from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module, metadata

from prawnstock.engine.declaring import Method
from prawnstock.engine.layout import BUNDLED, PACKAGE, report_sources
from prawnstock.engine.wording import nearest
from prawnstock.errors import DeclarationError

ENTRY_POINTS = "prawnstock.methods"
SUBJECTS = ("inputs", "index", "stocks", "harvest", "review", "report")


def is_outside(package: str) -> bool:
    """Whether it is another project's."""
    return package.partition(".")[0] != PACKAGE.name


def _packages() -> list[str]:
    own = [
        f"{PACKAGE.name}.{subject}.{path.parent.name}"
        for subject in SUBJECTS
        for path in sorted((PACKAGE / subject).glob("*/declaration.py"))
    ]
    return own + sorted({point.value for point in metadata.entry_points(group=ENTRY_POINTS)})


def _load(package: str) -> Method:
    try:
        method = import_module(f"{package}.declaration").METHOD
    except Exception as error:
        if not is_outside(package):
            raise
        raise DeclarationError(
            package, f"its METHOD cannot be loaded ({type(error).__name__}: {error})"
        ) from error
    stages = [replace(stage, package=package) for stage in method.stages]
    return replace(method, package=package, stages=stages)


def _names(method: Method) -> Iterator[tuple[str, str]]:
    """All that must be unique, each with its kind."""
    yield from (("section", heading.name) for heading in method.headings)
    yield from (("input", given.name) for given in method.inputs)
    yield from (("table", table.name) for table in method.tables)
    for stage in method.stages:
        if not stage.outputs:
            raise DeclarationError(method.package, f"{stage.rule} writes no table")
        yield from (("rule", stage.rule), ("folder", stage.folder))
        yield from (("table", table.name) for table in stage.writes)
        yield from [("chapter", stage.chapter.source)] if stage.chapter else ()


def _faults(method: Method, tables: set[str]) -> Iterator[str]:
    for given in method.inputs if is_outside(method.package) else ():
        if not method.specs or f"ingest/{given.name}" not in tables:
            yield f"the input {given.name} needs specs, and the table ingest/{given.name}"
    for stage in method.stages:
        if any(not name.startswith(f"{stage.folder}/") for name in stage.outputs):
            yield f"the tables of {stage.rule} must all be in one folder, as {stage.folder}/NAME"
        shown = [f"{stage.folder}/{name}" for name in (stage.shown or "").split()]
        for name in [*(table for read in stage.reads for table in read.tables), *shown]:
            if name not in tables:
                yield f'{stage.rule} names the unknown table "{name}". {nearest(name, tables)}'
        if is_outside(method.package):
            if not stage.script.is_file():
                yield f"{stage.rule} needs the file {stage.script}"
            if stage.chapter and not stage.script.with_name(stage.chapter.source).is_file():
                yield f"its chapter {stage.chapter.source} is not beside it"
            if stage.chapter and stage.chapter.source in report_sources(BUNDLED):
                yield f"the report already has a source called {stage.chapter.source}"
            if not stage.needs:
                yield f"{stage.rule} must name a section in needs, or every study would run it"
            if stage.feeds_advice or stage.on_request or stage.documents:
                yield "feeds_advice, on_request and documents are for prawnstock's own stages"


def _checked(methods: list[Method]) -> list[Method]:
    owners: dict[tuple[str, str], str] = {}
    for method in methods:
        for kind, name in _names(method):
            if (kind, name) in owners:
                taken = f'the {kind} "{name}" is already declared by {owners[kind, name]}'
                raise DeclarationError(method.package, taken)
            owners[kind, name] = method.package
    tables = {name for kind, name in owners if kind == "table"}
    for method in methods:
        for fault in _faults(method, tables):
            raise DeclarationError(method.package, fault)
    return methods


METHODS = _checked([_load(package) for package in _packages()])
