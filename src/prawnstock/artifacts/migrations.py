"""Bring a table that an earlier release stored up to today's schema.

To change a schema: raise its version in prawnstock.schemas.tables, and add a function here that
turns the previous version into the new one. The tests refuse a version that has no such function.
"""

from collections.abc import Callable

import pandas as pd

from prawnstock.errors import ArtifactError

Migration = Callable[[pd.DataFrame], pd.DataFrame]


def _unknown(*columns: str) -> Migration:
    return lambda frame: frame.assign(**dict.fromkeys(columns, float("nan")))


_RATIOS = ("tonnage_ratio", "recruitment_sigma_ratio")
# The figures of a table that its version 1 did not work out.
ADDED = {
    "advice/summary": ("level",),
    "uncertainty/methods": ("recruitment_sigma",),
    "self_test/replicates": ("tae_truth", "tae", "tae_lower", "tae_upper", *_RATIOS),
    "self_test/summary": ("tae_coverage", "tae_ratio", *_RATIOS),
}
# By table, and by the version that the function starts from.
MIGRATIONS: dict[tuple[str, int], Migration] = {
    # A fit whose scale was not determined had always failed.
    ("assessment/fit", 1): lambda frame: frame.assign(scale_known=frame["status"] == "converged"),
    **{(table, 1): _unknown(*columns) for table, columns in ADDED.items()},
}


def migrate(frame: pd.DataFrame, table: str, stored: int, current: int) -> pd.DataFrame:
    """Apply each step from the stored version to the current one."""
    for version in range(stored, current):
        if (table, version) not in MIGRATIONS:
            raise ArtifactError(f"There is no migration from version {version} of {table}.")
        frame = MIGRATIONS[table, version](frame)
    return frame
