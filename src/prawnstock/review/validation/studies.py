"""Run the studies of the public reference data, and set their results beside the references."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
import yaml

from prawnstock.engine.artifacts import read_artifact, read_record, write_artifact
from prawnstock.engine.layout import (
    BUNDLED,
    STUDY_CONFIG,
    file_digest,
    fishery_config,
    results_folder,
)
from prawnstock.engine.provenance import Provenance
from prawnstock.engine.stages import CALCULATION_KEYS, STEPS
from prawnstock.engine.tables import TABLES
from prawnstock.engine.tracking.fingerprint import fingerprint
from prawnstock.engine.wording import listed, nearest
from prawnstock.engine.workflow.running import run_workflow
from prawnstock.errors import InputError, PrawnstockError
from prawnstock.review.validation.cases import CASES

SUMMARY = "validation/summary"


def validate(
    data: Path, folder: Path, cores: int, names: Sequence[str] = (), skipped: Sequence[str] = ()
) -> pd.DataFrame:
    """Write and return folder/summary.parquet. The studies and reports are in folder/study."""
    for name in {*names, *skipped} - set(CASES):
        raise PrawnstockError(f'There is no validation case "{name}". {nearest(name, CASES)}')
    cases = {name: case for name, case in CASES.items() if name in {*(names or CASES)} - {*skipped}}
    if not cases:
        raise PrawnstockError("Every case is skipped, so there is nothing to validate.")
    summary_path, study = folder / "summary.parquet", folder / "study"
    summary_path.unlink(missing_ok=True)  # an earlier run's must not pass for this one's
    files = [file for case in cases.values() for file in case.files]
    if missing := [file for file in files if not (data / file).is_file()]:
        raise InputError(
            f"{data}: it lacks {listed(missing)}. docs/validation.md says where each is published."
        )
    _lay_out(study, data, list(cases))
    run_workflow(study, cores, list(cases))

    rows, inputs = [], {}
    for name, case in cases.items():

        def read(table: str, name: str = name) -> pd.DataFrame:
            path = study / results_folder(name) / f"{table}.parquet"
            inputs[f"{name}/{table}"] = read_record(path).digest
            return read_artifact(path, table)

        rows += [
            {"case": name, **check._asdict(), "passed": check.passed}
            for check in case.checks(read, data)
        ]
    code, libraries = fingerprint(*STEPS.values())
    made = Provenance(
        rule="validate",
        fishery="validation",
        simulated=False,
        inputs=inputs,
        files={file: file_digest(data / file) for file in files},
        settings={},
        code=code,
        libraries=libraries,
    )
    summary = TABLES[SUMMARY].conform(pd.DataFrame(rows))
    write_artifact(summary_path, SUMMARY, summary, made)
    return summary


def _lay_out(study: Path, data: Path, names: list[str]) -> None:
    """An ordinary study folder, which reads the data where they are."""
    (study / fishery_config("any")).parent.mkdir(parents=True, exist_ok=True)
    for name in names:
        settings = (BUNDLED / "validation" / f"{name}.yaml").read_text("utf-8")
        if example := CASES[name].example:
            whole = yaml.safe_load((BUNDLED / fishery_config(example)).read_bytes())
            kept = {key: value for key, value in whole.items() if key in CALCULATION_KEYS}
            settings += yaml.safe_dump(kept, sort_keys=False)
        (study / fishery_config(name)).write_text(settings, "utf-8")
    (study / STUDY_CONFIG).write_text(f"fisheries: [{', '.join(names)}]\n")
    for link, target in (("data", data.resolve()), ("resources", BUNDLED / "resources")):
        (study / link).unlink(missing_ok=True)
        (study / link).symlink_to(target, target_is_directory=True)
