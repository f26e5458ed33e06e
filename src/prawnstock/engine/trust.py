"""Whether a study's own Python may run. It may, unless an auditor is making the study again."""

import os
import runpy
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from prawnstock.engine.process import environment_with
from prawnstock.errors import SettingsError, TrustError

# In the environment, so that every job of a workflow has it too.
_WITHHELD = "PRAWNSTOCK_UNTRUSTED"
# Whoever can write what JAX has compiled can run code in its reader.
_COMPILED = "JAX_COMPILATION_CACHE_DIR"


def is_trusted() -> bool:
    return _WITHHELD not in os.environ


@contextmanager
def distrusting(*folders: Path) -> Iterator[None]:
    """For this process and those that it starts. No compiled code is taken from these folders."""
    cache = Path(os.environ.get(_COMPILED, ""))
    safe = cache.is_absolute() and not any(
        cache.resolve().is_relative_to(folder.resolve()) for folder in folders
    )
    with environment_with({_WITHHELD: "1", _COMPILED: os.environ[_COMPILED] if safe else None}):
        yield


def trusted_function(name: str, study: Path, key: str) -> Callable[..., Any]:
    """The function that the setting `key` names, as `rules/mine.py:effort`."""
    file, _, function = name.rpartition(":")
    if not is_trusted():
        raise TrustError(f"{file}, in {key}, is the study's own Python.")
    try:
        found = runpy.run_path(str(study / file)).get(function)
    except Exception as error:
        raise SettingsError(
            f"{file}: a rule's function cannot be loaded from it: {error!r}"
        ) from None
    if not callable(found):
        raise SettingsError(f'{file}: it has no function "{function}". Correct {key}.')
    return found
