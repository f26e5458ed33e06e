"""A cold run of both examples, and a run with nothing to do beside an empty workflow."""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from prawnstock.layout import BUNDLED, SNAKEFILE

REPEATS = 7


def seconds(folder: Path, *arguments: str) -> float:
    started = time.perf_counter()
    command = [sys.executable, "-m", "snakemake", *arguments, "--cores", "8", "all"]
    subprocess.run(command, cwd=folder, capture_output=True, check=True)
    return time.perf_counter() - started


def main() -> None:
    with tempfile.TemporaryDirectory() as study, tempfile.TemporaryDirectory() as empty:
        for part in ("config", "resources", "profiles"):
            shutil.copytree(BUNDLED / part, Path(study, part))
        Path(empty, "Snakefile").write_text('rule all:\n    input: "Snakefile"\n')
        ours = (Path(study), "--snakefile", str(SNAKEFILE))
        cold = seconds(*ours)
        pairs = [(seconds(*ours), seconds(Path(empty))) for _ in range(REPEATS)]
    idle, bare = (statistics.median(column) for column in zip(*pairs, strict=True))
    print(f"Cold run: {cold:.0f} s ({cold / bare:.0f} × an empty workflow's {bare:.2f} s)")
    print(f"Nothing to do: {idle:.2f} s ({idle / bare:.2f} ×)")


if __name__ == "__main__":
    main()
