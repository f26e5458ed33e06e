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
from functools import partial
from pathlib import Path
from typing import Any

from prawnstock.atomic import replacing
from prawnstock.errors import ArtifactError, PrawnstockError
from prawnstock.layout import COMPILED, FAILURE_LOG, RUN_LOG, STORE, file_digest, results_folder
from prawnstock.provenance import Provenance
from prawnstock.tracking.basis import recorded_output
from prawnstock.tracking.receipts import Output, Receipt, read_receipt, write_receipt
from prawnstock.tracking.steps import PRESENTATION, REPORT, STEPS, Step
from prawnstock.workflow.outdated import set_aside


def launch(snakemake: Any) -> None:
    """Run one job, log it, and turn any fault into a plain message."""
    step, folder = STEPS[snakemake.rule], results_folder(snakemake.wildcards.fishery)
    started = time.monotonic()
    try:
        outcome, remarks = _carry_out(step, folder, snakemake)
    except Exception as error:
        cause = (
            str(error) if isinstance(error, PrawnstockError | OSError) else traceback.format_exc()
        )
        outcome, remarks = "failed", [f"{folder.name}: {step.rule} stopped.", cause]
        print(*remarks, sep="\n", file=sys.stderr)
    with contextlib.suppress(OSError):  # a full disk must not hide the cause
        if outcome == "failed":
            _withdraw_advice(step, folder)
            (folder / FAILURE_LOG).write_text("\n".join(remarks), "utf-8")
        Path(snakemake.log[0]).write_text(
            "".join(f"{line}\n" for line in [outcome, *remarks]), "utf-8"
        )
        entry = {
            "time": datetime.datetime.now().astimezone().isoformat(timespec="seconds"),
            "host": platform.node(),
            "rule": step.rule,
            "outcome": outcome,
            "seconds": round(time.monotonic() - started, 2),
            "remarks": remarks,
        }
        with (folder / RUN_LOG).open("a", encoding="utf-8") as log:
            log.write(json.dumps(entry) + "\n")
    if outcome == "failed":
        sys.exit(1)


def _carry_out(step: Step, folder: Path, snakemake: Any) -> tuple[str, list[str]]:
    inputs = {}
    for name, path in _by_table(snakemake.input, folder).items():
        recorded = recorded_output(folder, name)
        if recorded is None or recorded.sha256 != file_digest(path):
            raise ArtifactError(f"{path} is not the file that the workflow wrote. Run it again.")
        inputs[name] = recorded
    provenance = Provenance.model_validate_json(snakemake.params.provenance).model_copy(
        update={"inputs": {name: recorded.digest for name, recorded in inputs.items()}}
    )
    # The report prints its inputs' provenance, so for it a new footer is a change.
    footers = {name: recorded.sha256 for name, recorded in inputs.items() if step == REPORT}
    last, store = read_receipt(folder, step), folder / STORE / "outputs"
    declared = {Path(path).relative_to(folder).as_posix() for path in snakemake.output}
    if (
        last
        and (last.provenance, last.input_sha256) == (provenance, footers)
        and declared <= set(last.outputs)
        and not last.damaged(store)
    ):
        for name in last.outputs:
            _link(store / name, folder / name)
        return "reused", []

    outputs, remarks = _compute(step, folder, snakemake, provenance)
    for name in outputs:
        _link(folder / name, store / name)
    write_receipt(
        folder, step, Receipt(provenance=provenance, outputs=outputs, input_sha256=footers)
    )
    return "computed", remarks


def _compute(
    step: Step, folder: Path, snakemake: Any, provenance: Provenance
) -> tuple[dict[str, Output], list[str]]:
    # Later jobs and runs reuse what JAX has compiled.
    os.environ.setdefault("JAX_COMPILATION_CACHE_DIR", str(folder.parent.resolve() / COMPILED))
    os.environ.setdefault("JAX_PERSISTENT_CACHE_MIN_COMPILE_TIME_SECS", "0")
    # Imported only now: a job that reuses its results never loads pandas.
    from prawnstock.artifacts import read_artifact, write_artifact
    from prawnstock.job import Job

    job = Job(
        settings=provenance.settings.__getitem__,
        tables={
            n: partial(read_artifact, p, n) for n, p in _by_table(snakemake.input, folder).items()
        },
        provenance=provenance,
        scratch=folder / STORE / step.rule,
    )
    results = job.run(step.script)
    digests: dict[Path, str | None] = dict.fromkeys(job.made)
    for name, path in _by_table(snakemake.output, folder).items():
        digests[path] = write_artifact(path, name, results[path.stem], provenance).digest
    if "notes" in results:
        job.remarks += list(results["notes"]["message"])
    outputs = {
        path.relative_to(folder).as_posix(): Output(sha256=file_digest(path), digest=digest)
        for path, digest in digests.items()
    }
    return outputs, job.remarks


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


def _withdraw_advice(failed: Step, folder: Path) -> None:
    """After a failure, an earlier run's advice must not pass for this one's."""
    stages = (
        ["report"]
        if failed in PRESENTATION
        else ["advice", "comparison", "bridge", "sensitivities", "risk", "report"]
    )
    for stage in stages:
        set_aside(folder, stage)
