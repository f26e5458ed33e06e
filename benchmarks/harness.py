"""What the benchmarks share: a fresh process for each measurement, and a result's row."""

import contextlib
import multiprocessing
import os
import resource
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from math import nan
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_CORES = sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else []


@dataclass(frozen=True)
class Bench:
    """What a case is given."""

    scratch: Path
    """A folder that lasts for the run."""
    results: Path
    data: Path | None = None
    """The public reference data."""
    quick: bool = False

    def size(self, full: Any, quick: Any) -> Any:
        return quick if self.quick else full


class Timed(NamedTuple):
    """One side's measurement."""

    seconds: float
    answer: Any = None
    peak_mb: float = nan


class Row(NamedTuple):
    """A row of the summary. Only one that `agreed` has a speedup."""

    case: str
    peer: str = ""
    ours_s: float = nan
    peer_s: float = nan
    speedup: float = nan
    peak_mb: float = nan
    peer_peak_mb: float = nan
    outcome: str = "measured"
    """Or `agreed`, `disagreed`, `skipped` or `failed`."""
    remark: str = ""


class Peer(NamedTuple):
    """Another program. It is there if each of its `probes` runs."""

    name: str
    install: str = ""
    probes: tuple[tuple[str, ...], ...] = ()

    def is_installed(self) -> bool:
        return all(
            shutil.which(probe[0])
            and not subprocess.run(probe, stdin=subprocess.DEVNULL, capture_output=True).returncode
            for probe in self.probes
        )


def compared(
    case: str, peer: str, ours: Timed, theirs: Timed, gap: float, limit: float, of: str
) -> Row:
    """`gap` is how far apart the two answers are, in the measure that `of` names."""
    agreed = bool(gap <= limit)  # NaN is a disagreement
    return beside(case, peer, ours, theirs)._replace(
        speedup=theirs.seconds / ours.seconds if agreed else nan,
        outcome="agreed" if agreed else "disagreed",
        remark=f"{of}: {gap:.2g}, with {limit:g} allowed",
    )


def beside(case: str, baseline: str, ours: Timed, other: Timed) -> Row:
    """Beside other work, whose answer is not meant to be the same."""
    remark = f"{ours.seconds / other.seconds:.2f} times the time"
    if np.isfinite(memory := ours.peak_mb / other.peak_mb):
        remark += f", and {memory:.2f} times the memory"
    return Row(
        case, baseline, ours.seconds, other.seconds, nan, ours.peak_mb, other.peak_mb, remark=remark
    )


def largest_gap(ours: Any, theirs: Any, floor: float = 1.0) -> float:
    """The largest relative difference. A value under `floor` is judged as if it were that large."""
    ours, theirs = np.asarray(ours, float), np.asarray(theirs, float)
    if ours.shape != theirs.shape or not ours.size:
        return np.inf
    return float((np.abs(ours - theirs) / np.maximum(np.abs(theirs), floor)).max())


def timed(work: Callable[[], Any], repeats: int = 1, warm: bool = False) -> Timed:
    """The median time, with the last answer and this process's peak memory so far."""
    seconds = []
    for _ in range(repeats + warm):
        started = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - started)
    return Timed(statistics.median(seconds[warm:]), answer, peak_mb())


def median_of(runs: Sequence[Timed]) -> Timed:
    seconds, answers, peaks = zip(*runs, strict=True)
    return Timed(statistics.median(seconds), answers[-1], max(peaks))


def peak_mb() -> float:
    """On Linux, getrusage would count the memory of the process that started this one."""
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1024**2 if sys.platform == "darwin" else 1024)


def apart(function: Callable, *arguments: Any) -> Any:
    """Call it in a fresh process."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


@contextlib.contextmanager
def on_cores(count: int) -> Iterator[None]:
    """What is started meanwhile has so many cores and threads, and no earlier run's compilation."""
    environment, cores = dict(os.environ), _CORES and os.sched_getaffinity(0)
    os.environ.update(dict.fromkeys(_THREADS, str(count)))
    os.environ.pop("JAX_COMPILATION_CACHE_DIR", None)
    if cores:
        os.sched_setaffinity(0, _CORES[-count:])
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(environment)
        if cores:
            os.sched_setaffinity(0, cores)


def call(command: Sequence[str | Path], folder: Path) -> str:
    """Run another program, and return what it printed."""
    done = subprocess.run(
        command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )
    if done.returncode:
        raise RuntimeError(f"{command[0]} failed: {(done.stdout + done.stderr)[-2000:]}")
    return done.stdout


def dump_for_r(path: Path, arrays: dict[str, Any]) -> None:
    """In R's own format, which JAGS reads too."""
    lines = []
    for name, array in arrays.items():
        values = ", ".join(map(repr, np.ravel(array, "F").astype(float).tolist()))
        vector = f"c({values.replace('nan', 'NA')})"
        shaped = f"structure({vector}, .Dim = c{np.shape(array)})"
        lines.append(f'"{name}" <- {shaped if np.ndim(array) > 1 else vector}\n')
    path.write_text("".join(lines))
