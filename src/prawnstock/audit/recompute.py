"""Make the results again from the raw files, and compare them with the stored ones."""

import json
from contextlib import nullcontext
from pathlib import Path

import pandas as pd

from prawnstock.audit.own_code import Part, own_report_sources, parts_needing_trust
from prawnstock.audit.received import paths_outside
from prawnstock.audit.remade import ABSOLUTE_TOLERANCE, LOOSER, RELATIVE_TOLERANCE, Remade, gaps
from prawnstock.audit.repeat import remake_release
from prawnstock.audit.scratch import MOVED, scratch_study
from prawnstock.engine.artifacts import read_artifact
from prawnstock.engine.declaring import Stage
from prawnstock.engine.frozen import Release
from prawnstock.engine.layout import RUN_LOG, results_folder
from prawnstock.engine.stages import CALCULATION, REPORT, STEPS, step_writing
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.trust import distrusting
from prawnstock.engine.wording import listed
from prawnstock.engine.workflow.running import run_workflow
from prawnstock.errors import ArtifactError, PrawnstockError, TrustError

__all__ = [
    "ABSOLUTE_TOLERANCE",
    "LOOSER",
    "RELATIVE_TOLERANCE",
    "gaps",
    "recompute_release",
    "recompute_results",
    "remake_results",
]

_NOT_MADE = "the workflow does not make this file. Delete it."


def recompute_results(basis: Basis, cores: int, trust: bool = False) -> list[str]:
    """What `remake_results` finds, and what it does not run."""
    remade = remake_results(basis, cores, trust)
    return remade.findings + remade.not_run


def recompute_release(release: Release, trust: bool = False) -> list[str]:
    """What `remake_release` finds, and what it does not run."""
    remade = remake_release(release, trust)
    return remade.findings + remade.not_run


def remake_results(basis: Basis, cores: int, trust: bool = False) -> Remade:
    """Run the installed workflow on a copy of the settings, inputs and releases.

    Without `trust`, none of the study's Python is run, and the report is not rendered.
    """
    if not trust and (outside := paths_outside(basis)):
        return Remade(outside)
    steps = [step for step in basis.steps if step != REPORT]
    targets = [(results_folder(basis.name) / step.folder / step.goal).as_posix() for step in steps]
    if trust:
        targets = ["closed_loop" if any(step.on_request for step in steps) else "all"]
    with scratch_study(basis, trust) as scratch:
        fresh, refused = scratch / results_folder(basis.name), {}
        try:
            with nullcontext() if trust else distrusting(basis.study):
                run_workflow(scratch, cores, [basis.name], targets)
        except PrawnstockError as error:
            if trust or not (refused := _refusals(fresh)):
                cause = str(error).replace(MOVED, "")
                return Remade([f"{basis.folder}: it could not be made again. {cause}"])
        made = [step for step in steps if (fresh / step.folder / step.goal).is_file()]
        if not trust and (bridge := step_writing("bridge")) in made:
            # It reruns the settings of a release, and records why a step of that failed.
            for cause in read_artifact(fresh / bridge.folder / bridge.goal)["cause"]:
                if TrustError.ENDING in cause:
                    refused[bridge] = f"It repeats an earlier release. {cause}"
        made = [step for step in made if step not in refused]
        remade = _account(basis.folder, refused, [step for step in steps if step not in made])
        parts = [] if trust else parts_needing_trust(basis)
        for step in made:
            own = [part for part in parts if part.stage == step.folder]
            remade.findings += _stage_gaps(basis.folder, fresh, step.folder, own)
            remade.not_run += [part.words for part in own]
            if own and (notes := basis.folder / step.folder / "notes.parquet").exists():
                remade.not_run.append(f"{notes}: not compared, as it may tell of what was not run.")
    remade.not_run += [] if trust else own_report_sources(basis)
    for path in sorted(basis.folder.glob("[!.]*/*.parquet")):
        if all(path.parent.name != step.folder for step in STEPS.values()):
            remade.not_run.append(f"{path}: not made again. The installed workflow lacks it.")
        elif all(path.parent.name != step.folder for step in steps):
            remade.findings.append(f"{path}: {_NOT_MADE}")
    return remade


def _refusals(folder: Path) -> dict[Stage, str]:
    """The cause of each job's failure, or nothing unless all failed for want of trust."""
    lines = (
        (folder / RUN_LOG).read_text("utf-8").splitlines() if (folder / RUN_LOG).exists() else []
    )
    causes = {
        STEPS[entry["rule"].removesuffix("_part")]: entry["remarks"][-1]
        for entry in map(json.loads, lines)
        if entry["outcome"] == "failed"
    }
    return causes if all(TrustError.ENDING in cause for cause in causes.values()) else {}


def _account(folder: Path, refused: dict[Stage, str], unmade: list[Stage]) -> Remade:
    """Name every step that was not made again. Only a review that was refused is no failure."""
    lines = [f"{folder / step.folder}: not run. {cause}" for step, cause in refused.items()]
    rest = [step.folder for step in unmade if step not in refused]
    if rest or any(step in CALCULATION for step in refused):
        also = f" Also not run: {listed(rest)}." if rest else ""
        return Remade([*lines, f"{folder}: the calculation could not be made again.{also}"])
    return Remade(not_run=lines)


def _stage_gaps(stored: Path, fresh: Path, stage: str, left_out: list[Part]) -> list[str]:
    """How a stage's tables differ, apart from the rows and notes of the parts that were not run."""
    names = {path.stem for top in (stored, fresh) for path in (top / stage).glob("*.parquet")}
    findings = []
    for name in sorted(names - ({"notes"} if left_out else set())):
        file = Path(stage, f"{name}.parquet")
        if not (fresh / file).is_file():
            findings.append(f"{stored / file}: {_NOT_MADE}")
            continue
        try:
            old, new = read_artifact(stored / file), _as_named(read_artifact(fresh / file))
        except ArtifactError as error:
            findings.append(str(error))
            continue
        for part in left_out:
            if part.column in old and part.column in new:
                old, new = (
                    t[t[part.column] != part.name].reset_index(drop=True) for t in (old, new)
                )
        findings += [f"{stored / file}: {gap}" for gap in gaps(f"{stage}/{name}", old, new)]
    return findings


def _as_named(table: pd.DataFrame) -> pd.DataFrame:
    """With the inputs that were moved under the paths that the study has for them."""
    texts = [name for name in table if isinstance(table[name].dtype, pd.StringDtype)]
    return table.assign(**{name: table[name].str.replace(MOVED, "") for name in texts})
