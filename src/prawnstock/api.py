"""Run stages on data frames, as from a notebook. Nothing here writes to a study or is recorded.

Tables are passed in a dict by their full names, such as `cpue/index`.
"""

import tempfile
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from prawnstock.engine.artifacts import read_artifact, read_record
from prawnstock.engine.fishery import Fishery
from prawnstock.engine.job import Job
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.settings.files import Input, InputFile
from prawnstock.engine.settings.overrides import overridden, setting_at
from prawnstock.engine.stages import (
    CALCULATION,
    INGEST,
    steps_of,
)
from prawnstock.engine.study import load_fishery, validate
from prawnstock.engine.tables import TABLES, Tables, tables_of
from prawnstock.engine.tracking.basis import Basis, recorded_output
from prawnstock.engine.tracking.releases import release_folders
from prawnstock.engine.wording import nearest
from prawnstock.errors import ArtifactError, InputError, SettingsError
from prawnstock.inputs.ingest import RefusedInputs

__all__ = ["ingest", "load_settings", "read_results", "run_stage"]

_HISTORY = "history"


def load_settings(
    name: str, study: Path | str = ".", changes: Mapping[str, Any] | None = None
) -> Fishery:
    """A fishery's settings, with any changes by dotted key, as `{"biology.steepness": 0.5}`."""
    fishery = load_fishery(name, Path(study))
    each = {key: value for given, value in (changes or {}).items() for key in _keys(given, fishery)}
    try:
        values = overridden(fishery.plain(), each)
    except ValueError as error:
        raise SettingsError(f"changes: {error}") from None
    return validate(values, Fishery, "changes")


def _keys(key: str, fishery: Fishery) -> list[str]:
    """An input's file settings have been handed to each of its files, so change them there."""
    match key.split("."):
        case ["inputs", name, *own] if own and own[0] in InputFile.model_fields:
            if table := fishery.inputs.tables().get(name):
                return [f"inputs.{name}.files.{i}.{'.'.join(own)}" for i in range(len(table.files))]
    return [key]


def read_results(name: str, study: Path | str = ".") -> Tables:
    """The tables that the workflow has made for a fishery, but for any that are out of date."""
    basis = Basis(name, load_fishery(name, Path(study)), Path(study))
    recorded = {
        table: recorded_output(basis.folder, table)
        for step in basis.steps
        for table in tables_of(step.folder)
    }
    tables = {}
    for step in basis.fresh_steps():
        for table in tables_of(step.folder):
            if output := recorded[table]:
                path = basis.folder / f"{table}.parquet"
                tables[table] = read_artifact(path, table)
                if read_record(path).digest != output.digest:
                    raise ArtifactError(
                        f"{path} changed while it was read. Wait for the run to end."
                    )
    if not tables:
        raise ArtifactError(f"{basis.folder} has no results that are up to date. Run the workflow.")
    return tables


def ingest(
    fishery: Fishery, frames: Mapping[str, pd.DataFrame] | None = None, study: Path | str = "."
) -> Tables:
    """The `ingest/` tables, from the study's files. A frame stands in for the input of its name.

    It is checked as a file is, with the columns and units that are set for the input's first file.
    """
    values, given = fishery.plain(), fishery.inputs.tables()
    with tempfile.TemporaryDirectory() as folder:
        for name, frame in (frames or {}).items():
            if name not in given:
                raise InputError(f'The fishery has no input "{name}". {nearest(name, given)}')
            path = Path(folder, f"the frame {name}")
            named = any(label is not None for label in frame.index.names)
            frame.to_csv(path, index=named, encoding="utf-8", decimal=_decimal(given[name]))
            own = {"path": str(path), "sheet": None, "encoding": "utf-8"}
            values["inputs"][name]["files"] = [values["inputs"][name]["files"][0] | own]

        def unplaced(text: str) -> str:
            return text.replace(str(Path(folder, "x"))[:-1], "")

        try:
            tables = calculate(Fishery.model_validate(values), Path(study), [INGEST.folder])
        except RefusedInputs as refusal:
            raise RefusedInputs(
                list(map(unplaced, refusal.causes)), _reworded(refusal.rejected, unplaced)
            ) from None
    for table in ("files", "ledger", "rejected", "notes", "findings", "suspects"):
        tables[f"ingest/{table}"] = _reworded(tables[f"ingest/{table}"], unplaced)
    return tables


def _decimal(table: Input) -> str:
    return "," if table.files[0].decimal == "," else "."


def _reworded(frame: pd.DataFrame, reword: Callable[[str], str]) -> pd.DataFrame:
    texts = frame.select_dtypes("str")
    return frame.assign(
        **{name: texts[name].map(reword, na_action="ignore").astype("str") for name in texts}
    )


def run_stage(
    stage: str, fishery: Fishery, tables: Mapping[str, pd.DataFrame], study: Path | str = "."
) -> Tables:
    """The tables of one stage, such as `power`, from those of the stages before it.

    Each table that it reads is checked against its schema. One that is missing is an error.
    """
    settings = fishery.plain()
    steps = {step.folder: step for step in steps_of(settings)}
    runnable = [name for name, step in steps.items() if not step.stored_only]
    if stage not in runnable:
        raise SettingsError(
            f'"{stage}" is not a stage of this fishery that runs outside the workflow. '
            f"{nearest(stage, runnable)}"
        )
    if not release_folders(Path(study)):  # so there is no history to overlook
        steps.pop(_HISTORY, None)
    unset = {f"ingest/{name}" for name, given in fishery.inputs if given is None}
    expected = {table for name in steps for table in tables_of(name)} - unset
    # Without the first, the public ledger only withholds more. The second is empty with no release.
    spare = {"ingest/removed", "disclosure/revised"}
    expected -= spare
    given = _Given(tables, expected, {"ingest/grid", *spare, *tables_of(_HISTORY)})
    if steps[stage].repeats:  # which takes whatever tables there are
        for step in set(steps.values()) & set(CALCULATION):
            for name in expected.intersection(tables_of(step.folder)):
                given[name]
    job = Job(lambda key: setting_at(settings, key), given, Path(study))
    return {f"{stage}/{name}": table for name, table in job.carry_out(steps[stage]).items()}


class _Given(dict):
    """A script goes by which tables there are. So it must not skip one that was forgotten, nor
    use one that a change of settings has switched off."""

    def __init__(
        self, tables: Mapping[str, pd.DataFrame], expected: set[str], optional: set[str]
    ) -> None:
        for name in set(tables) - set(TABLES):
            raise ArtifactError(f'There is no table "{name}". {nearest(name, TABLES)}')
        used = (expected | optional).intersection(tables)
        super().__init__({name: partial(TABLES[name].conform, tables[name]) for name in used})
        self._expected = expected

    def __contains__(self, name: object) -> bool:
        return name in self._expected or super().__contains__(name)

    def __missing__(self, name: str) -> None:
        stage = name.partition("/")[0]
        otherwise = "" if stage == _HISTORY else f', or run the stage "{stage}" first'
        raise ArtifactError(
            f'This stage needs the table "{name}". Take it from read_results{otherwise}.'
        )
