"""The body of every Snakemake job: reuse the rule's last results if they hold, or run its script.

Snakemake reruns everything downstream of a rerun rule, and deletes a rule's outputs first. So a
link to each output is kept in the store, and is put back if what the rule reads is unchanged.
"""

import contextlib
import datetime
import json
import os
import platform
import shutil
import sys
import time
import traceback
from collections.abc import Mapping
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from prawnstock.engine.atomic import replacing
from prawnstock.engine.declaring import Stage
from prawnstock.engine.layout import (
    COMPILED,
    FAILURE_LOG,
    MADE_FROM,
    PARTS,
    RESULTS,
    RUN_LOG,
    STORE,
    STORED_OUTPUTS,
    file_digest,
    results_folder,
)
from prawnstock.engine.progress import speak_for
from prawnstock.engine.provenance import Provenance
from prawnstock.engine.stages import REPORT, STEPS, reaches_advice, upstream
from prawnstock.engine.tracking.basis import recorded_output
from prawnstock.engine.tracking.fingerprint import with_renderer
from prawnstock.engine.tracking.receipts import Output, Receipt, read_receipt, write_receipt
from prawnstock.engine.workflow.handover import Task, job_name, task_of
from prawnstock.engine.workflow.outdated import (
    ADVISING,
    discard,
    set_aside,
    set_aside_resting_on,
)
from prawnstock.errors import ArtifactError, PrawnstockError

if TYPE_CHECKING:
    from prawnstock.engine.job import Job

_DIED = (
    "Its process ended without a word. It was probably killed for want of memory: run with fewer "
    "--cores, or on a larger machine."
)


def launch(snakemake: Any, died: bool = False) -> int:
    """Run one job, log it, and turn any fault into a plain message. Gives its exit status.

    With `died`, another process began the job and was lost, and that is the fault.
    """
    task = task_of(snakemake)
    step, folder = _place_of(task)
    started = time.monotonic()
    speak_for(job_name(task))
    try:
        if died:
            raise PrawnstockError(_DIED)
        outcome, remarks = _carry_out(step, folder, task)
    except Exception as error:
        cause = (
            str(error) if isinstance(error, PrawnstockError | OSError) else traceback.format_exc()
        )
        outcome, remarks = "failed", [f"{folder.name}: {step.rule} stopped.", cause]
        print(*remarks, sep="\n", file=sys.stderr)
        _withdraw_advice(step, folder, _provenance(task, {}).settings)
    with contextlib.suppress(OSError):  # a full disk must not hide the cause
        if outcome == "failed":
            with (folder / FAILURE_LOG).open("a", encoding="utf-8") as log:
                print(*remarks, sep="\n", file=log)
        Path(task.log).write_text("".join(f"{line}\n" for line in [outcome, *remarks]), "utf-8")
        entry = {
            "time": datetime.datetime.now().astimezone().isoformat(timespec="seconds"),
            "host": platform.node(),
            "rule": task.rule,
            "outcome": outcome,
            "seconds": round(time.monotonic() - started, 2),
            **_usage(),
            "remarks": remarks,
        }
        with (folder / RUN_LOG).open("a", encoding="utf-8") as log:
            log.write(json.dumps(entry) + "\n")
    return int(outcome == "failed")


def step_to_compute(snakemake: Any) -> Stage | None:
    """None if the job looks set to reuse its results."""
    task = task_of(snakemake)
    step, folder = _place_of(task)
    last = read_receipt(folder, step)
    recorded = {name: recorded_output(folder, name) for name in _by_table(task.inputs, folder)}
    return None if last and last.provenance == _provenance(task, recorded) else step


@cache
def load_libraries(step: Stage) -> None:
    """Import what its script does."""
    load_table_libraries()
    import_module(step.module)


@cache
def load_table_libraries() -> None:
    """Import what every job needs, unless it reuses its results."""
    _keep_compiled()
    from prawnstock.engine.artifacts import table_digest
    from prawnstock.engine.tables import Notes

    notes = Notes()
    notes.note("pandera loads the rest of itself when it first checks a row")
    table_digest("ingest/notes", notes.table())


def _place_of(task: Task) -> tuple[Stage, Path]:
    return STEPS[task.rule.removesuffix("_part")], results_folder(task.fishery)


def _provenance(task: Task, inputs: Mapping[str, Output | None]) -> Provenance:
    planned = Provenance.model_validate_json(task.provenance)
    digests = {name: recorded and recorded.digest for name, recorded in inputs.items()}
    # The job's own PATH decides what renders, and may not be the one that the run was planned on.
    libraries = with_renderer(planned.libraries) if planned.rule == REPORT.rule else None
    return planned.model_copy(
        update={"inputs": digests, "libraries": libraries or planned.libraries}
    )


def _keep_compiled() -> None:
    """Later jobs and runs reuse what JAX has compiled. JAX reads this when it is imported."""
    os.environ.setdefault("JAX_COMPILATION_CACHE_DIR", str(RESULTS.resolve() / COMPILED))
    os.environ.setdefault("JAX_PERSISTENT_CACHE_MIN_COMPILE_TIME_SECS", "0")


def _usage() -> dict[str, float]:
    """Of this process and the programs that it ran. Windows does not tell."""
    if sys.platform == "win32":
        return {}
    import resource

    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    per_mb = 2**20 if sys.platform == "darwin" else 2**10
    return {
        "cpu_seconds": round(sum(used.ru_utime + used.ru_stime for used in both), 2),
        "peak_mb": round(max(used.ru_maxrss for used in both) / per_mb),
    }


def _carry_out(step: Stage, folder: Path, task: Task) -> tuple[str, list[str]]:
    inputs = {}
    for name, path in _by_table(task.inputs, folder).items():
        recorded = recorded_output(folder, name)
        if recorded is None or recorded.sha256 != file_digest(path):
            raise ArtifactError(f"{path} is not the file that the workflow wrote. Run it again.")
        inputs[name] = recorded
    provenance = _provenance(task, inputs)
    # The report prints its inputs' provenance, so for it a new footer is a change.
    footers = {name: recorded.sha256 for name, recorded in inputs.items() if step == REPORT}
    last, store = read_receipt(folder, step), folder / STORED_OUTPUTS
    declared = {Path(path).relative_to(folder).as_posix() for path in task.outputs}
    unchanged = (
        last
        and (last.provenance, last.input_sha256) == (provenance, footers)
        and not last.damaged(store)
    )
    if task.part:
        return _carry_out_part(step, folder, task, None if unchanged else provenance), []
    if last and unchanged and declared <= set(last.outputs):
        for name in last.outputs:
            _link(store / name, folder / name)
        discard(folder, last.outputs)
        return "reused", []

    set_aside_resting_on(folder, step)  # the run did so as it began, unless its hooks are off
    outputs, remarks = _compute(step, folder, task, provenance)
    discard(folder, [*outputs, *(last.outputs if last else ())])
    for name in outputs:
        _link(folder / name, store / name)
    write_receipt(
        folder, step, Receipt(provenance=provenance, outputs=outputs, input_sha256=footers)
    )
    return "computed", remarks


def _job(step: Stage, folder: Path, task: Task, provenance: Provenance) -> "Job":
    _keep_compiled()
    # Imported only now: a job that reuses its results never loads pandas.
    from prawnstock.engine.artifacts import read_artifact
    from prawnstock.engine.job import Job

    return Job(
        settings=provenance.settings.__getitem__,
        tables={n: partial(read_artifact, p, n) for n, p in _by_table(task.inputs, folder).items()},
        provenance=provenance,
        scratch=folder / STORE / step.rule,
        threads=task.threads,
    )


def _carry_out_part(step: Stage, folder: Path, task: Task, provenance: Provenance | None) -> str:
    """With no provenance, the whole step will be reused, so there is nothing to do."""
    target = Path(task.outputs[0])
    target.mkdir(parents=True, exist_ok=True)
    if provenance is None:
        return "reused"
    assert task.part
    for name, frame in (
        _job(step, folder, task, provenance).carry_out(step, "part", *task.part).items()
    ):
        frame.to_parquet(target / f"{name}.parquet", index=False)
    (target / MADE_FROM).write_text(provenance.model_dump_json(), "utf-8")
    return "computed"


def _read_parts(paths: list[str], provenance: Provenance) -> list[dict] | None:
    """None unless all are made from what there is now; the rule then does their work itself."""
    import pandas as pd

    folders = [Path(path) for path in paths if Path(path).parent.name == PARTS.name]
    records = [folder / MADE_FROM for folder in folders]
    if not (
        folders
        and all(
            r.is_file() and r.read_text("utf-8") == provenance.model_dump_json() for r in records
        )
    ):
        return None
    return [
        {path.stem: pd.read_parquet(path) for path in folder.glob("*.parquet")}
        for folder in folders
    ]


def _compute(
    step: Stage, folder: Path, task: Task, provenance: Provenance
) -> tuple[dict[str, Output], list[str]]:
    job = _job(step, folder, task, provenance)
    from prawnstock.engine.artifacts import write_artifact

    job.parts = _read_parts(task.inputs, provenance)
    results = job.carry_out(step)
    digests: dict[Path, str | None] = dict.fromkeys(job.made)
    for name, path in _by_table(task.outputs, folder).items():
        digests[path] = write_artifact(
            path, name, _result(step, results, path.stem), provenance
        ).digest
    if "notes" in results:
        job.remarks += list(results["notes"]["message"])
    outputs = {
        path.relative_to(folder).as_posix(): Output(sha256=file_digest(path), digest=digest)
        for path, digest in digests.items()
    }
    return outputs, job.remarks


def _result(step: Stage, results: Mapping[str, Any], name: str) -> Any:
    if name not in results:
        raise ArtifactError(f'{step.script}: build gave no table "{name}", which it declares.')
    return results[name]


def _by_table(paths: list[str], folder: Path) -> dict[str, Path]:
    artifacts = sorted(Path(path) for path in paths if path.endswith(".parquet"))
    return {path.relative_to(folder).with_suffix("").as_posix(): path for path in artifacts}


def _link(source: Path, target: Path) -> None:
    """A hard link takes no space. Where the disk has none, a copy does."""
    with replacing(target) as draft:
        try:
            os.link(source, draft)
        except OSError:
            shutil.copyfile(source, draft)


def _withdraw_advice(failed: Stage, folder: Path, settings: Mapping[str, Any]) -> None:
    """After a failure, an earlier run's advice must not pass for this one's."""
    stages: tuple[str, ...] = (REPORT.folder,)
    if reaches_advice(failed, settings.__getitem__):
        # A failure of the advice itself casts no doubt on what it is read from.
        own = [s for s in STEPS.values() if s == failed or failed in upstream(s)]
        after = tuple(step.folder for step in own if step.holds_advice)
        stages = after if failed.folder == "advice" else ADVISING
    for stage in stages:
        with contextlib.suppress(OSError):  # another job that failed may be doing the same
            set_aside(folder, stage)
