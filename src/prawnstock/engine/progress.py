"""Word of how far long work has got, on standard error. It is silent outside the workflow."""

import sys
import time
from collections.abc import Collection, Iterator
from typing import TypeVar

Item = TypeVar("Item")
QUIET_SECONDS = 10.0
_job: str | None = None


def speak_for(job: str | None) -> None:
    """Start every line with this name or, with None, say nothing."""
    global _job
    _job = job


def say(job: str, news: str) -> None:
    sys.stderr.write(f"{job}: {news}\n")
    sys.stderr.flush()


def counted_off(items: Collection[Item], what: str) -> Iterator[Item]:
    """The items, with a line such as "3 of 9 cases" whenever there has been none for a while."""
    started = spoke = time.monotonic()
    for done, item in enumerate(items):
        now = time.monotonic()
        if _job and done and now - spoke >= QUIET_SECONDS:
            left = (now - started) / done * (len(items) - done)
            say(_job, f"{done:,} of {len(items):,} {what}, about {duration(left)} left")
            spoke = now
        yield item


def duration(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"
