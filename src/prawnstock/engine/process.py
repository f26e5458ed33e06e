"""The environment variables of this process, and of those that it starts."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

# As Snakemake sets them for a job of one thread.
ONE_THREAD = {
    f"{library}_THREADS": "1"
    for library in (
        "OMP_NUM",
        "GOTO_NUM",
        "OPENBLAS_NUM",
        "MKL_NUM",
        "NUMEXPR_NUM",
        "VECLIB_MAXIMUM",
    )
}


@contextmanager
def environment_with(changes: Mapping[str, str | None]) -> Iterator[None]:
    """None unsets a variable. Afterwards each is as it was."""
    before = {name: os.environ.get(name) for name in changes}
    _set(changes)
    try:
        yield
    finally:
        _set(before)


def _set(values: Mapping[str, str | None]) -> None:
    for name, value in values.items():
        if value is None:
            os.environ.pop(name, None)
        else:
            os.environ[name] = value
