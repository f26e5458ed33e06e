"""One process for each run, which imports each library once and forks for each local job.

Importing pandas and JAX takes longer than most jobs' work. This process never calculates, so a fork
of it is as clean as a new one. It takes only jobs that have its key, and ends with Snakemake. A job
that it cannot take does its own work.
"""

import contextlib
import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import threading
import traceback
from multiprocessing.connection import Connection, Listener, wait
from pathlib import Path

from prawnstock.engine.process import ONE_THREAD
from prawnstock.engine.workflow.handover import ADDRESS, Task


def start() -> subprocess.Popen | None:
    """Start it for the jobs of this process, where forking is safe. It lasts while it is held."""
    if sys.platform != "linux":
        return None
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | ONE_THREAD,
        )
    except OSError:
        return None
    assert process.stdout
    with process.stdout:
        address = os.fsdecode(process.stdout.read())
    if not address:
        stop(process)
        return None
    os.environ[ADDRESS] = address
    return process


def expect(process: subprocess.Popen, rule: str) -> None:
    """Name a rule that is going to run, whose libraries it loads when it is idle."""
    assert process.stdin
    with contextlib.suppress(OSError):  # it has ended
        process.stdin.write(f"{rule}\n".encode())


def stop(process: subprocess.Popen) -> None:
    assert process.stdin
    os.environ.pop(ADDRESS, None)
    process.terminate()
    # The exit that the signal raises is lost if an import swallows it. This ends it even so.
    process.stdin.close()
    process.wait()


class _Door:
    """Waits for one job. A Listener cannot be polled, so a thread waits, and then ends."""

    def __init__(self, listener: Listener) -> None:
        self.bell, self._push = multiprocessing.Pipe(duplex=False)
        self._job: tuple[Connection, dict[str, str], Task] | None = None
        self.thread = threading.Thread(target=self._accept, args=[listener], daemon=True)
        self.thread.start()

    def _accept(self, listener: Listener) -> None:
        with self._push, contextlib.suppress(OSError, EOFError, multiprocessing.ProcessError):
            line = listener.accept()
            environment, task = line.recv()
            self._job = line, environment, task

    def open(self) -> tuple[Connection, dict[str, str], Task] | None:
        """None if the caller had no key, or has gone."""
        self.thread.join()
        self.bell.close()
        return self._job


def _serve(listener: Listener) -> None:
    """Until Snakemake's end of standard input closes, or forking is no longer safe."""
    from prawnstock.engine.stages import REPORT, STEPS
    from prawnstock.engine.workflow.launch import (
        load_libraries,
        load_table_libraries,
        step_to_compute,
    )

    door, told, loaded, idle_work = _Door(listener), "", set(), False
    while True:
        coming = [rule for rule in STEPS if rule in told.split() and rule not in loaded]
        ready = wait([door.bell, sys.stdin.fileno()], 0 if coming and idle_work else None)
        if sys.stdin.fileno() in ready:
            if not (more := os.read(sys.stdin.fileno(), 2**16)):
                return
            told += more.decode()
            load_table_libraries()  # while Snakemake starts the first job
        elif not ready:
            load_libraries(STEPS[coming[0]])
            loaded.add(coming[0])
        else:
            if job := door.open():
                line, environment, task = job
                with line:
                    if step := step_to_compute(task):
                        load_libraries(step)
                    if _has_threads(but=door.thread):
                        return
                    gc.freeze()
                    fork = multiprocessing.get_context("fork")
                    fork.Process(target=_work, args=[listener, line, environment, task]).start()
                # On a cluster only the report comes here, and the rest must not be imported.
                idle_work = idle_work or task.rule != REPORT.rule
            door = _Door(listener)


def _has_threads(but: threading.Thread) -> bool:
    """A fork would lack them. Arrow's memory allocator has one, and prepares it for a fork."""
    # Linux lists a thread for a moment after it has been joined.
    others = [path for path in Path("/proc/self/task").iterdir() if path.name != str(but.native_id)]
    return sum(not (path / "comm").read_text().startswith("jemalloc") for path in others) != 1


def _work(listener: Listener, line: Connection, environment: dict[str, str], task: Task) -> None:
    from prawnstock.engine.workflow.launch import launch

    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    listener.close()
    threading.Thread(target=_end_with, args=[line], daemon=True).start()
    line.send("started")
    os.environ.update(environment | ONE_THREAD)
    gc.enable()
    status = 1
    try:
        status = launch(task)
    except BaseException:
        traceback.print_exc()
    with contextlib.suppress(OSError):
        sys.stdout.flush()
        sys.stderr.flush()
    with contextlib.suppress(OSError):
        line.send(status)


def _end_with(line: Connection) -> None:
    """The job's own process sends nothing more, so any news is that it has been stopped."""
    wait([line])
    os._exit(1)


def _main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a fork ends when its job's own process does
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    gc.disable()  # imports make no garbage, and looking for it is a fifth of their time
    key = os.urandom(32).hex()
    try:
        with (
            tempfile.TemporaryDirectory(prefix="prawnstock-") as folder,
            Listener(f"{folder}/jobs", backlog=1024, authkey=key.encode()) as listener,
        ):
            os.write(1, os.fsencode(f"{key} {listener.address}"))
            os.dup2(2, 1)  # which ends the message
            _serve(listener)
    finally:
        # In silence: each job now does its own work, and reports a fault if it meets it too.
        os._exit(0)


if __name__ == "__main__":
    _main()
