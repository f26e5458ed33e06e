"""How a job's process hands its work to the run's warm process (see `warm`).

Every job starts here, so this imports only the standard library.
"""

import os
import time
from itertools import count
from multiprocessing import AuthenticationError
from multiprocessing.connection import Client
from typing import Any, NamedTuple

from prawnstock.engine.progress import duration, say

ADDRESS = "PRAWNSTOCK_WARM_PROCESS"
"""The environment variable that holds its key and its address, with a space between."""
DIED = -1
_STILL_RUNNING_SECONDS = 60


class Task(NamedTuple):
    """All that is needed of the object that Snakemake gives a script."""

    rule: str
    fishery: str
    inputs: list[str]
    outputs: list[str]
    log: str
    provenance: str
    threads: int
    part: tuple[int, int] | None
    """Which one, and of how many."""


def task_of(snakemake: Any) -> Task:
    """A task is given back as it is."""
    if isinstance(snakemake, Task):
        return snakemake
    wildcards, is_part = snakemake.wildcards, snakemake.rule.endswith("_part")
    return Task(
        rule=snakemake.rule,
        fishery=wildcards.fishery,
        inputs=list(map(str, snakemake.input)),
        outputs=list(map(str, snakemake.output)),
        log=str(snakemake.log[0]),
        provenance=snakemake.params.provenance,
        threads=snakemake.threads,
        part=(int(wildcards.part), int(wildcards.parts)) if is_part else None,
    )


def job_name(snakemake: Any) -> str:
    task = task_of(snakemake)
    return f"{task.fishery}, {task.rule}"


def hand_over(snakemake: Any) -> int | None:
    """The job's exit status. None if the work was never started, and DIED if it was cut off."""
    if ADDRESS not in os.environ:
        return None
    key, _, address = os.environ[ADDRESS].partition(" ")
    status = None
    try:
        with Client(address, authkey=key.encode()) as line:
            line.send((dict(os.environ), task_of(snakemake)))
            line.recv()  # that it has started
            status, started = DIED, time.monotonic()
            for minutes in count(1):
                if line.poll(_STILL_RUNNING_SECONDS * minutes):
                    return line.recv()
                say(job_name(snakemake), f"running for {duration(time.monotonic() - started)}")
    except (OSError, EOFError, AuthenticationError):
        pass
    return status
