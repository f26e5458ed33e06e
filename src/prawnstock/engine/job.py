"""What a rule's script is given: the tables and settings that its stage declares, and no others."""

import runpy
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import TypeAdapter

from prawnstock.engine.declaring import Stage
from prawnstock.engine.fishery import type_at
from prawnstock.engine.provenance import Provenance
from prawnstock.engine.settings.overrides import overridden
from prawnstock.engine.stages import HEADINGS
from prawnstock.engine.tables import Tables
from prawnstock.errors import ArtifactError


@dataclass
class Job:
    """Each script has a function `build(job)` that returns its stage's tables."""

    settings: Callable[[str], Any]
    """Gives the JSON value of a dotted key."""
    tables: Mapping[str, Callable[[], pd.DataFrame]]
    study: Path = Path()
    provenance: Provenance | None = None
    """Absent when the results are not stored."""
    scratch: Path | None = None
    """A folder of the rule's own that lasts from run to run."""
    asked: set[str] = field(default_factory=set)
    """The tables that the script looked for."""
    made: list[Path] = field(default_factory=list)
    """Files that the script wrote itself."""
    remarks: list[str] = field(default_factory=list)
    """For the run log."""
    parts: list[Tables] | None = None
    """What other jobs made of a stage that is split among them."""
    threads: int = 1
    """The cores that it may use."""

    def setting(self, key: str) -> Any:
        """A setting or section, such as `power` or `assessment.estimation`; None if absent."""
        if (given := self.settings(key)) is None:
            return None
        value = TypeAdapter(type_at(key)).validate_python(given)
        filled = HEADINGS[key].filled if key in HEADINGS else None
        return filled(value, self.read) if filled and value else value

    def with_changes(self, changes: Mapping[str, Any]) -> "Job":
        """With some dotted keys changed, in those of their sections that the fishery has."""

        def changed(key: str) -> Any:
            own = {name: value for name, value in changes.items() if name.startswith(f"{key}.")}
            value = self.settings(key)
            return overridden({key: value}, own)[key] if own and value else value

        return replace(self, settings=changed)

    def read(self, name: str) -> pd.DataFrame:
        self.asked.add(name)
        return self.tables[name]()

    def read_if_given(self, name: str) -> pd.DataFrame | None:
        """A table that only some fisheries have. An empty one counts as not given."""
        self.asked.add(name)
        table = self.read(name) if name in self.tables else None
        return None if table is None or table.empty else table

    def read_first_given(self, *names: str) -> pd.DataFrame:
        """Whichever of some alternatives this fishery has."""
        return next(table for table in map(self.read_if_given, names) if table is not None)

    def stored_as(self) -> Provenance:
        """The provenance, for a script that works only within the workflow."""
        if self.provenance is None:
            raise ArtifactError("This stage needs stored results, so only the workflow can run it.")
        return self.provenance

    def gather(self, part: Callable[["Job", int, int], Tables]) -> list[Tables]:
        """The results of a script's `part`, from other jobs or else worked out here as one."""
        return [part(self, 0, 1)] if self.parts is None else self.parts

    def carry_out(self, step: Stage, function: str = "build", *arguments: int) -> Tables:
        """Call a function of the stage's script."""
        return getattr(import_module(step.module), function)(self, *arguments)

    def run(self, script: Path, function: str = "build", *arguments: int) -> Tables:
        """The same for any file."""
        return runpy.run_path(str(script))[function](self, *arguments)
