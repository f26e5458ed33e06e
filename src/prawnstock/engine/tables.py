"""Every declared table, and the form in which a stage returns its own."""

import pandas as pd

from prawnstock.engine.catalogue import METHODS
from prawnstock.engine.stages import STEPS

Tables = dict[str, pd.DataFrame]
TABLES = {
    table.name: table
    for tables in [*(step.writes for step in STEPS.values()), *(own.tables for own in METHODS)]
    for table in tables
}
SHAREABLE = {name for name, table in TABLES.items() if table.public}


class Notes:
    """What a stage has to tell the reader of the report."""

    def __init__(self) -> None:
        self._rows: list[tuple[str, str]] = []

    def note(self, message: str) -> None:
        """For the body of the report."""
        self._rows.append(("note", message))

    def caution(self, message: str) -> None:
        """For page one: it may bear on the advice."""
        self._rows.append(("caution", message))

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self._rows, columns=["level", "message"])


def stage_tables(stage: str, **frames: pd.DataFrame | None) -> Tables:
    """A stage's results, each checked against its schema. None stands for an empty table."""
    tables = {name: TABLES[f"{stage}/{name}"] for name in frames}
    return {
        name: tables[name].empty() if frame is None else tables[name].conform(frame)
        for name, frame in frames.items()
    }


def whole_stage(stage: str, **frames: pd.DataFrame | None) -> Tables:
    """As `stage_tables`, with every table of the stage that is not given as an empty one."""
    names = (name.partition("/")[2] for name in tables_of(stage))
    return stage_tables(stage, **dict.fromkeys(names) | frames)


def at_level(estimates: pd.DataFrame, level: float) -> pd.DataFrame:
    """With the column `level`, which is empty in a row that has no interval."""
    return estimates.assign(level=estimates["lower"].notna().map({True: level, False: None}))


def tables_of(stage: str) -> list[str]:
    """The full names of a stage's tables."""
    return [name for name in TABLES if name.startswith(f"{stage}/")]


def is_confidential(name: str, inputs_public: bool) -> bool:
    """Whether a public release or export leaves this table out."""
    return not inputs_public and name not in SHAREABLE
