"""Bring a table that an earlier release stored up to today's schema.

The tests refuse a version of a `Table` that cannot be reached from the one before.
"""

from collections.abc import Callable

import pandas as pd

from prawnstock.engine.schemas.table import with_unknown
from prawnstock.engine.tables import TABLES
from prawnstock.errors import ArtifactError

Migration = Callable[[pd.DataFrame], pd.DataFrame]


ADDED = {name: table.added for name, table in TABLES.items() if table.added}
# By table, and by the version that the function starts from.
MIGRATIONS: dict[tuple[str, int], Migration] = {
    **{(name, 1): with_unknown(*columns) for name, columns in ADDED.items()},
    **{(name, v): step for name, table in TABLES.items() for v, step in table.migrations.items()},
}


def migrate(frame: pd.DataFrame, table: str, stored: int, current: int) -> pd.DataFrame:
    """Apply each step from the stored version to the current one."""
    for version in range(stored, current):
        if (table, version) not in MIGRATIONS:
            raise ArtifactError(f"There is no migration from version {version} of {table}.")
        frame = MIGRATIONS[table, version](frame)
    return frame
