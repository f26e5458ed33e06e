"""The tables and settings that the report is given."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.provenance import Provenance, Record
from prawnstock.engine.tables import Tables


@dataclass(frozen=True)
class Stored:
    """`Results` adds the ways to reach a figure."""

    tables: Tables
    settings: dict[str, Any]
    records: dict[str, Record]
    provenance: Provenance
    """The report's own."""

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.tables[name]

    def has(self, name: str) -> bool:
        """Whether the study has this table, with any rows."""
        return name in self.tables and not self.tables[name].empty

    @property
    def year(self) -> int:
        return int(self["assessment/fit"]["year"].iloc[0])

    @property
    def fishing_year(self) -> FishingYear:
        return self.settings["calendar"].fishing_year

    @property
    def species(self) -> list[str]:
        """The two of the split."""
        return [self.settings["species"].target, self.settings["species"].other]

    def by_year(self, table: str) -> pd.DataFrame:
        return self[table].set_index("year")
