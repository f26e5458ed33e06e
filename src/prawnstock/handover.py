"""How a job's process hands its work to the run's warm process (see `workflow.warm`).

Every job starts here, so this imports only the standard library.
"""

import os
import pickle
import socket
import time
from itertools import count
from typing import Any

from prawnstock.progress import duration, say

ADDRESS = "PRAWNSTOCK_WARM_PROCESS"
"""The environment variable that names its socket."""
STARTED, SUCCEEDED, FAILED = b"s", b"0", b"1"
DIED = -1
_STILL_RUNNING_SECONDS = 60


def job_name(snakemake: Any) -> str:
    return f"{snakemake.wildcards.fishery}, {snakemake.rule}"


def hand_over(snakemake: Any) -> int | None:
    """The job's exit status. None if the work was never started, and DIED if it was cut off."""
    if ADDRESS not in os.environ:
        return None
    with socket.socket(socket.AF_UNIX) as line:
        try:
            line.connect(os.environ[ADDRESS])
            socket.send_fds(line, [b" "], [1, 2])
            line.sendall(pickle.dumps((dict(os.environ), snakemake)))
            if line.recv(1) != STARTED:
                return None
        except OSError:
            return None
        started = time.monotonic()
        for minutes in count(1):
            line.settimeout(_STILL_RUNNING_SECONDS * minutes)
            try:
                return int(line.recv(1) or DIED)
            except TimeoutError:
                say(job_name(snakemake), f"running for {duration(time.monotonic() - started)}")
            except OSError:
                break
    return DIED
