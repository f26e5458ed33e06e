"""Run the workflow in a study folder that a command has laid out."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from prawnstock.errors import PrawnstockError
from prawnstock.layout import BUNDLED, FAILURE_LOG, SNAKEFILE, results_folder


def run_workflow(study: Path, cores: int, fisheries: Sequence[str], target: str = "all") -> None:
    """Make the target, quietly, or raise an error with the cause of each fishery's failure."""
    options = {
        "snakefile": SNAKEFILE,
        "workflow-profile": BUNDLED / "profiles/default",
        "cores": cores,
    }
    command = [
        sys.executable,
        "-m",
        "snakemake",
        target,
        *(f"--{k}={v}" for k, v in options.items()),
    ]
    logs = [study / results_folder(name) / FAILURE_LOG for name in fisheries]
    for log in logs:
        log.unlink(missing_ok=True)
    done = subprocess.run(command, cwd=study, capture_output=True, text=True, check=False)
    if done.returncode:
        causes = [log.read_text("utf-8") for log in logs if log.exists()]
        raise PrawnstockError("\n".join(causes) or done.stderr[-2000:])
