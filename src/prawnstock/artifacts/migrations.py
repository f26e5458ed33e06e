"""Bring a table that an earlier release stored up to today's schema.

To change a schema: raise its version in prawnstock.schemas.tables, and add a function here that
turns the previous version into the new one. The tests refuse a version that has no such function.
"""

from collections.abc import Callable

import pandas as pd

from prawnstock.errors import ArtifactError

# By table, and by the version that the function starts from.
MIGRATIONS: dict[tuple[str, int], Callable[[pd.DataFrame], pd.DataFrame]] = {}


def migrate(frame: pd.DataFrame, table: str, stored: int, current: int) -> pd.DataFrame:
    """Apply each step from the stored version to the current one."""
    for version in range(stored, current):
        if (table, version) not in MIGRATIONS:
            raise ArtifactError(f"There is no migration from version {version} of {table}.")
        frame = MIGRATIONS[table, version](frame)
    return frame
