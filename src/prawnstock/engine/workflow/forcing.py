"""Make --forcerun, --forceall and --force compute, by removing what a job could reuse."""

import os
import shutil
from pathlib import Path
from typing import Any

from prawnstock.engine.declaring import Stage
from prawnstock.engine.layout import MADE_FROM, PARTS, STORE, STORED_OUTPUTS


def is_forced(settings: Any, folder: Path, step: Stage) -> bool:
    """Whether Snakemake's DAGSettings force a step of the fishery whose results are in `folder`."""
    if settings.forceall or {step.rule, f"{step.rule}_part"}.intersection(settings.forcerun):
        return True
    names = [*settings.forcerun, *([*settings.targets, *settings.until] * settings.forcetargets)]
    return any(
        path.parent == folder / step.folder
        or (path.parent == folder / PARTS and path.stem == step.rule)
        for path in (Path(os.path.relpath(name)) for name in names)
    )


def forget(folder: Path, step: Stage) -> None:
    """Remove a step's stored results and its caches, and disown any parts that are left."""
    for kept in (folder / STORED_OUTPUTS / step.folder, folder / STORE / step.rule):
        if kept.exists():
            shutil.rmtree(kept)
    for record in (folder / PARTS).glob(f"{step.rule}.*/{MADE_FROM}"):
        record.unlink()
