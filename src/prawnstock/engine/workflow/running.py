"""Run the workflow in a study folder that a command has laid out."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from prawnstock.engine.layout import BUNDLED, FAILURE_LOG, SNAKEFILE, results_folder
from prawnstock.engine.trust import is_trusted
from prawnstock.errors import PrawnstockError

_SEARCH_PATHS = ("PATH", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")


def run_workflow(
    study: Path, cores: int, fisheries: Sequence[str], target: str | Sequence[str] = "all"
) -> None:
    """Make the targets, quietly, or raise an error with the cause of each fishery's failure.

    The workflow and its profile are the installed ones, and nothing is imported from the folder.
    """
    options = {
        "snakefile": SNAKEFILE,
        "workflow-profile": BUNDLED / "profiles/default",
        "cores": cores,
    }
    command = [
        sys.executable,
        "-m",
        "snakemake",
        *([target] if isinstance(target, str) else target),
        *(f"--{k}={v}" for k, v in options.items()),
    ]
    logs = [study / results_folder(name) / FAILURE_LOG for name in fisheries]
    for log in logs:
        log.unlink(missing_ok=True)
    done = subprocess.run(
        command, cwd=study, env=_environment(), capture_output=True, text=True, check=False
    )
    if done.returncode:
        causes = [log.read_text("utf-8") for log in logs if log.exists()]
        raise PrawnstockError("\n".join(causes) or done.stderr[-2000:])


def _environment() -> dict[str, str]:
    """An empty or relative entry of a search path would be looked for in the study."""
    environment = os.environ | {"PYTHONSAFEPATH": "1"}
    for name in set(_SEARCH_PATHS) & set(environment):
        entries = environment.pop(name).split(os.pathsep)
        if kept := [entry for entry in entries if Path(entry).is_absolute()]:
            environment[name] = os.pathsep.join(kept)
    if not is_trusted():
        # A profile may send the jobs to a cluster, where they could lose that mark.
        environment.pop("SNAKEMAKE_PROFILE", None)
    return environment
