"""Whether a study's own Python may run. It may, unless an auditor is making the study again."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# In the environment, so that every job of a workflow has it too.
_WITHHELD = "PRAWNSTOCK_UNTRUSTED"
# Whoever can write what JAX has compiled can run code in its reader.
_COMPILED = "JAX_COMPILATION_CACHE_DIR"


def is_trusted() -> bool:
    return _WITHHELD not in os.environ


@contextmanager
def distrusting(*folders: Path) -> Iterator[None]:
    """For this process and those that it starts. No compiled code is taken from these folders."""
    before = {name: os.environ.get(name) for name in (_WITHHELD, _COMPILED)}
    os.environ[_WITHHELD] = "1"
    cache = Path(os.environ.get(_COMPILED, ""))
    if not cache.is_absolute() or any(cache.resolve().is_relative_to(f.resolve()) for f in folders):
        os.environ.pop(_COMPILED, None)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value
