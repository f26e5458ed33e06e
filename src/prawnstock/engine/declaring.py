"""How a method declares itself. Every list of settings, inputs, tables and rules follows from this.

A declaration is loaded on every run, so it and the files that it imports import no table library.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Literal

from prawnstock.engine.schemas.table import Table
from prawnstock.engine.settings.files import Described, Input

_LAST = 1000


@dataclass(frozen=True)
class Heading:
    """A section of a fishery's settings. Unless it has a default, a study may leave it out."""

    name: str
    model: Any
    """A `Section`, or any other type that pydantic can check."""
    about: str
    _: KW_ONLY
    needs: Sequence[str] = ()
    """The sections that it builds on. Without one of them, it is an error."""
    default: Any = None
    """`...` if it is required."""
    advises: bool = False
    """Whether it is a harvest strategy."""
    varies: bool = True
    """Whether a sensitivity may change it, if the advice rests on it."""
    in_repeats: Mapping[str, Any] = field(default_factory=dict)
    """Changes, by dotted key, for a repeat of the calculation whose intervals are not shown."""
    filled: Callable[[Any, Callable[[str], Any]], Any] | None = None
    """Completes it for a job, given a way to read tables."""


@dataclass(frozen=True)
class InputTable:
    """A key under `inputs`. Its files become the table `ingest/<name>`."""

    name: str
    about: str
    _: KW_ONLY
    position: int = _LAST
    """Inputs are read, and listed in the ledger, in this order."""
    stands_alone: bool = True
    """Whether it may be given without a logbook or a table of catches."""
    model: type[Described] = Input


@dataclass(frozen=True)
class Read:
    """Tables that a stage reads, if the fishery has the stage or the input that they come from."""

    folder: str
    names: str
    """Separated by spaces."""
    when: str = ""
    """A setting that decides instead."""

    @property
    def tables(self) -> list[str]:
        return [f"{self.folder}/{name}" for name in self.names.split()]


@dataclass(frozen=True)
class Chapter:
    """A stage's section of the report."""

    source: str
    """A file in reports/ or, for a stage from outside the package, beside its declaration."""
    position: int = _LAST
    _: KW_ONLY
    if_rows: str = ""
    """A table of the stage. If that is empty, there is nothing to show."""
    of_fit: bool = False
    """Whether it is shown only beside a fit that can be used."""
    unless: str = ""
    """A section of the settings whose own chapter takes its place."""


@dataclass(frozen=True, eq=False)
class Stage:
    """A rule of the workflow. The module of its name, beside the declaration, has `build(job)`."""

    rule: str
    about: str
    _: KW_ONLY
    writes: Sequence[Table]
    """All in one folder of the results, which is the stage's own."""
    needs: Sequence[str] = ()
    """A fishery has the stage if all of these settings are present; `a|b` is either."""
    unless: Callable[[Mapping[str, Any]], Any] | None = None
    """Given the settings, whether it is left out even so."""
    reads: Sequence[Read] = ()
    settings: Sequence[str] = ()
    """Dotted keys. Its job can see no others."""
    files: Callable[[Any], Mapping[str, str]] | None = None
    """Given a `Basis`, the digests of the files outside the results that it reads."""
    feeds_advice: bool = False
    feeds_if: str = ""
    """One of its settings, without which the advice does not use it after all."""
    holds_advice: bool = False
    """Whether its results are set aside as soon as they no longer hold."""
    shown: str | None = None
    """Which of its tables the report is given, separated by spaces. By default, all."""
    chapter: Chapter | None = None
    cautions: int | None = None
    """Where its cautions come on page one. With None, its own chapter gives them."""
    parts: int = 0
    """How many jobs share it by default, each calling `part`. With 0, it cannot be split."""
    on_request: bool = False
    """Whether it takes so long that `all` leaves it out."""
    stored_only: bool = False
    """Whether it needs the stored results, so that only the workflow can run it."""
    repeats: Literal["", "from files", "from tables"] = ""
    """Whether it runs the stages that feed the advice again, and so uses all that they do."""
    documents: Sequence[str] = ()
    """The report's files. The stage that has them reads what every other one shows."""
    package: str = ""
    """Where it is declared. The catalogue fills this in."""

    @property
    def folder(self) -> str:
        """Within a fishery's results."""
        return self.outputs[0].partition("/")[0]

    @property
    def stage(self) -> str:
        """The released name of `folder`."""
        return self.folder

    @property
    def outputs(self) -> list[str]:
        """Paths within a fishery's results."""
        return [*(f"{table.name}.parquet" for table in self.writes), *self.documents]

    @property
    def goal(self) -> str:
        """One of its files, by which a target asks for it."""
        return self.outputs[0].partition("/")[2]

    @property
    def module(self) -> str:
        return f"{self.package}.{self.rule}"

    @property
    def script(self) -> Path:
        return folder_of(self.package) / f"{self.rule}.py"


@dataclass(frozen=True, eq=False, kw_only=True)
class Method:
    """What one folder adds. Its `declaration.py` has this as `METHOD`."""

    headings: Sequence[Heading] = ()
    ties: Callable[[Any], None] | None = None
    """Given a `Fishery`, raises ValueError if the method does not agree with the rest of it.
    With `all_at_once` it reports every fault, and a `Fault` names the settings to add."""
    implies: Callable[[Any], Mapping[str, Mapping[str, Any]]] | None = None
    """Given a `Fishery`, the values of the sections that it has even if it leaves them out."""
    defaults: Callable[[Any], Mapping[str, Any]] | None = None
    """Given a `Fishery`, the defaults that depend on the rest of it, by dotted key."""
    remarks: Callable[[Any], Iterable[str]] | None = None
    """Given a `Fishery`, a sentence for each valid setting that may not do what was meant."""
    inputs: Sequence[InputTable] = ()
    specs: Callable[[Any], list[Any]] | None = None
    """Given a `Context`, the columns of its inputs' files."""
    tables: Sequence[Table] = ()
    """Those that none of its stages writes, as the ingested tables of its inputs."""
    stages: Sequence[Stage] = ()
    exhibits: Sequence[str] = ()
    """Its modules that list `FIGURES` or `TABLES` for the report, or give it `GLOBALS`."""
    package: str = ""
    """Where it is declared. The catalogue fills this in."""


def folder_of(package: str) -> Path:
    spec = find_spec(package)
    assert spec and spec.submodule_search_locations
    return Path(next(iter(spec.submodule_search_locations)))
