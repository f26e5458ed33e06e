"""One process for each local run, which imports each library once and forks for each job.

Importing pandas and JAX takes longer than most jobs' work. This process never calculates, so a fork
of it is as clean as a new one. It listens in a folder that only its user can open, and ends with
Snakemake. A job that it cannot take does its own work.
"""

import contextlib
import gc
import os
import pickle
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path
from typing import Any, NoReturn

from prawnstock.handover import ADDRESS, FAILED, STARTED, SUCCEEDED
from prawnstock.process import ONE_THREAD
from prawnstock.tracking.steps import STEPS
from prawnstock.workflow.launch import launch, load_libraries, step_to_compute


def start() -> subprocess.Popen | None:
    """Start it for the jobs of this process, where forking is safe. It lasts while it is held.

    Each line written to it names a rule that is going to run, whose libraries it loads when idle.
    """
    if sys.platform != "linux":
        return None
    folder = tempfile.mkdtemp(prefix="prawnstock-")
    address = f"{folder}/jobs"
    try:
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(address)
            listener.listen(socket.SOMAXCONN)
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(listener.fileno())],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=[listener.fileno()],
                env=os.environ | ONE_THREAD,
            )
    except OSError:
        shutil.rmtree(folder)
        return None
    os.environ[ADDRESS] = address
    return process


def expect(process: subprocess.Popen, rule: str) -> None:
    assert process.stdin
    with contextlib.suppress(OSError):  # it has ended
        process.stdin.write(f"{rule}\n".encode())


def _serve(listener: socket.socket) -> None:
    """Until Snakemake's end of standard input closes."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # nobody waits for a fork
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a fork ends when its job's own process does
    gc.disable()  # imports make no garbage, and looking for it is a fifth of their time
    told, loaded = "", set()
    while True:
        coming = [rule for rule in STEPS if rule in told.split() and rule not in loaded]
        ready = select.select([listener, sys.stdin], [], [], 0 if coming else None)[0]
        if sys.stdin in ready:
            if not (more := os.read(sys.stdin.fileno(), 2**16)):
                return
            told += more.decode()
        elif ready:
            _take_job(listener)
        else:
            load_libraries(STEPS[coming[0]])
            loaded.add(coming[0])


def _take_job(listener: socket.socket) -> None:
    """After any fault here, this process ends, and each job does its own work."""
    with listener.accept()[0] as line:
        streams = socket.recv_fds(line, 1, 2)[1]
        with line.makefile("rb") as request:
            environment, snakemake = pickle.load(request)
        if step := step_to_compute(snakemake):
            load_libraries(step)
        if _has_threads():
            raise RuntimeError("A library has started a thread.")
        gc.freeze()
        if not os.fork():
            listener.close()
            _work(line, streams, environment, snakemake)
        for stream in streams:
            os.close(stream)


def _has_threads() -> bool:
    """A fork would lack them. Arrow's memory allocator has one, and prepares it for a fork."""
    names = [path.read_text() for path in Path("/proc/self/task").glob("*/comm")]
    return sum(not name.startswith("jemalloc") for name in names) != 1


def _work(line: socket.socket, streams: list[int], environment: dict, snakemake: Any) -> NoReturn:
    import fcntl

    answer = FAILED
    try:
        for ending in (signal.SIGCHLD, signal.SIGIO):
            signal.signal(ending, signal.SIG_DFL)
        # The job's own process sends nothing more, so SIGIO means that it has been stopped.
        fcntl.fcntl(line, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(line, fcntl.F_SETFL, os.O_ASYNC)
        line.sendall(STARTED)
        for number, stream in enumerate(streams, 1):
            os.dup2(stream, number)
        os.environ.update(environment | ONE_THREAD)
        gc.enable()
        answer = FAILED if launch(snakemake) else SUCCEEDED
    except BaseException:
        traceback.print_exc()
    finally:
        with contextlib.suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
        with contextlib.suppress(OSError):
            line.sendall(answer)
        os._exit(0)


if __name__ == "__main__":
    with socket.socket(fileno=int(sys.argv[1])) as _listener:
        _folder = Path(_listener.getsockname()).parent
        try:
            _serve(_listener)
        finally:
            shutil.rmtree(_folder, ignore_errors=True)
