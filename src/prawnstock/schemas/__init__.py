"""The columns of each table, and the form in which a stage returns its tables."""

from typing import TypeVar

import pandas as pd

from prawnstock.schemas.table import Column, Table
from prawnstock.schemas.tables import SHAREABLE, TABLES

__all__ = [
    "SHAREABLE",
    "TABLES",
    "TARGET_DAY_SHARE",
    "Column",
    "Notes",
    "Table",
    "Tables",
    "at_level",
    "is_confidential",
    "qualified_name",
    "stage_tables",
    "tables_of",
    "whole_stage",
]

Tables = dict[str, pd.DataFrame]
# A day's strategy is `target` if its `proportion` in `split/catch` is at least this.
TARGET_DAY_SHARE = 0.5
_Names = TypeVar("_Names", str, pd.Series)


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


def qualified_name(quantity: _Names, of: _Names) -> _Names:
    """The name of one species', strategy's or curve's figure, such as `msy.grooved`."""
    return quantity + "." + of


def tables_of(stage: str) -> list[str]:
    """The full names of a stage's tables."""
    return [name for name in TABLES if name.startswith(f"{stage}/")]


def is_confidential(name: str, inputs_public: bool) -> bool:
    """Whether a public release or export leaves this table out."""
    return not inputs_public and name not in SHAREABLE
