"""One writer at a time in a study folder.

The operating system holds the lock and frees it when its process ends, however that happens.
Snakemake's own lock outlives a killed run, so the default profile switches that one off.
"""

from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from prawnstock.errors import PrawnstockError


def lock_study(study: Path) -> BaseFileLock:
    """Take the lock, which lasts until it is released or dropped."""
    path = study / ".snakemake" / "prawnstock.lock"
    path.parent.mkdir(exist_ok=True)
    lock = FileLock(path, thread_local=False)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise PrawnstockError(
            f"Another run is using the study in {study.resolve()}, which is locked until it ends. "
            "Wait for it, or stop it, and try again."
        ) from None
    return lock
