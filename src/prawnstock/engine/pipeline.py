"""Run the rules' scripts in one process, without Snakemake.

This serves checks, simulation studies and the bridging analysis, which repeat the calculation.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from prawnstock.engine.artifacts import read_artifact, read_record, table_digest, write_artifact
from prawnstock.engine.declaring import Stage
from prawnstock.engine.fishery import Fishery
from prawnstock.engine.job import Job
from prawnstock.engine.provenance import Provenance
from prawnstock.engine.settings.overrides import setting_at
from prawnstock.engine.stages import INGEST, steps_of
from prawnstock.engine.tables import Tables, tables_of
from prawnstock.engine.tracking.fingerprint import fingerprint
from prawnstock.errors import ArtifactError


def calculate(
    fishery: Fishery,
    study: Path = Path(),
    stages: Iterable[str] | None = None,
    tables: Tables | None = None,
    memo: Path | None = None,
    on_run: Callable[[str], None] | None = None,
    digests: Mapping[str, str] | None = None,
) -> Tables:
    """The fishery's tables by name, as far as the advice, or those of the given stages.

    Results are added to `tables` as they come, so a caller keeps them after an error. With `memo`,
    a stage's results are kept in that folder and reused while what it read stays the same.
    `on_run` is told each stage that is not reused. `digests` has those of `tables` that are known,
    which spares the memo from working them out.
    """
    settings, tables = fishery.plain(), {} if tables is None else tables
    known = {name: digest for name, digest in (digests or {}).items() if name in tables}
    for step in steps_of(settings):
        wanted = (
            step.feeds_advice and not step.stored_only if stages is None else step.folder in stages
        )
        if wanted:
            run_step(step, settings, tables, known, study, memo, on_run)
    return tables


def run_step(
    step: Stage,
    settings: Mapping[str, Any],
    tables: Tables,
    digests: dict[str, str],
    study: Path = Path(),
    memo: Path | None = None,
    on_run: Callable[[str], None] | None = None,
) -> None:
    """One step of `calculate`. It keeps `tables`, and those of their `digests` that are known."""
    for name in tables_of(step.folder):
        digests.pop(name, None)
    kept = None if memo is None or step == INGEST else _Memo(memo, step, settings, tables, digests)
    if not (results := kept and kept.recall()):
        if on_run:
            on_run(step.folder)
        results = _run(step, settings, tables, study, kept)
    tables |= results


def job_on(setting: Callable[[str], Any], tables: Tables, study: Path = Path()) -> Job:
    """A job that may read any of these tables. `setting` gives the JSON value of a dotted key."""
    copies = {name: partial(pd.DataFrame.copy, table, deep=False) for name, table in tables.items()}
    return Job(settings=setting, tables=copies, study=study)


def _run(
    step: Stage, settings: Mapping[str, Any], tables: Tables, study: Path, memo: "_Memo | None"
) -> Tables:
    used: dict[str, Any] = {}
    job = job_on(lambda key: used.setdefault(key, setting_at(settings, key)), tables, study)
    results = {f"{step.folder}/{name}": table for name, table in job.carry_out(step).items()}
    if memo:
        memo.keep(results, job.asked, used)
    return results


class _Memo:
    """A stage's results as artifacts, whose footers say what they were made from."""

    def __init__(
        self,
        folder: Path,
        step: Stage,
        settings: Mapping[str, Any],
        tables: Tables,
        digests: dict[str, str],
    ) -> None:
        self._step, self._settings, self._tables, self._digests = step, settings, tables, digests
        self._paths = {name: folder / f"{name}.parquet" for name in tables_of(step.folder)}

    def _digest(self, name: str) -> str:
        if name in self._tables and name not in self._digests:
            self._digests[name] = table_digest(name, self._tables[name])
        return self._digests.get(name, "")

    def _provenance(self, asked: Iterable[str], keys: Iterable[str]) -> Provenance:
        code, libraries = fingerprint(self._step)
        return Provenance(
            rule=self._step.rule,
            fishery="",
            simulated=self._settings["simulated"],
            inputs={name: self._digest(name) for name in sorted(asked)},
            files={},
            settings={key: setting_at(self._settings, key) for key in keys},
            code=code,
            libraries=libraries,
        )

    def recall(self) -> Tables | None:
        try:
            records = [read_record(path) for path in self._paths.values()]
            now = self._provenance(records[0].inputs, records[0].settings)
            if any(record.provenance() != now for record in records):
                return None
            results = {name: read_artifact(path, name) for name, path in self._paths.items()}
        except ArtifactError:
            return None  # nothing usable is kept
        self._digests.update(zip(results, (record.digest for record in records), strict=True))
        return results

    def keep(self, results: Tables, asked: Iterable[str], keys: Iterable[str]) -> None:
        provenance = self._provenance(asked, keys)
        for name, path in self._paths.items():
            self._digests[name] = write_artifact(path, name, results[name], provenance).digest
