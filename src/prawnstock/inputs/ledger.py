"""An account of rows and tonnes, and the names of its lines."""

import math

import numpy as np
import pandas as pd

from prawnstock.engine.tables import TABLES
from prawnstock.errors import ArtifactError

_COLUMNS = list(TABLES["ledger/catch"].columns)
MERGED = "Shots merged into their boat day"
AFTER_SCALING = "Scaled to landings"
OTHER_YEARS = "Before the first year or after the assessment year"
TRIP_DAYS = "Further days of trips"
IN_STUDY_YEARS = "Boat days in the study's years"
OUTSIDE = "Outside the stock's region"
OTHER_SPECIES = "Other species"
MODEL_INPUT = "Effort and catch in the model"


class Ledger:
    """One input's entries. NaN stands for a quantity that is not followed."""

    def __init__(self, name: str, earlier: pd.DataFrame | None = None) -> None:
        self._name = name
        self._entries: list[list] = []
        if earlier is not None:
            self._entries = earlier.loc[earlier["input"] == name, _COLUMNS].to_numpy().tolist()

    def open(self, item: str, rows: float, tonnes: float) -> None:
        self._entries.append([self._name, item, "opening", rows, tonnes])

    def change(self, item: str, rows: float, tonnes: float) -> None:
        """Enter a gain, or a loss as negative. An item's changes share one line."""
        if not np.nan_to_num([rows, tonnes]).any():
            return
        line = next((entry for entry in self._entries if entry[1] == item), None)
        if line is None:
            self._entries.append([self._name, item, "change", rows + 0.0, tonnes + 0.0])
        else:
            line[3:] = line[3] + rows, line[4] + tonnes

    def balance(self, item: str, rows: float, tonnes: float) -> None:
        """Enter what a table holds, after checking it against the entries so far."""
        moves = [entry for entry in self._entries if entry[2] != "balance"]
        for unit, found, at in (("rows", rows, 3), ("tonnes", tonnes, 4)):
            expected = math.fsum(entry[at] for entry in moves)
            if not math.isnan(found) and not math.isclose(
                found, expected, rel_tol=1e-9, abs_tol=1e-6
            ):
                raise ArtifactError(
                    f'The ledger of {self._name} does not balance at "{item}": it should hold '
                    f"{expected:,.6f} {unit}, and holds {found:,.6f}. No result may be built on it."
                )
        self._entries.append([self._name, item, "balance", rows, tonnes])

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self._entries, columns=_COLUMNS).astype(
            {"rows": float, "tonnes": float}
        )
