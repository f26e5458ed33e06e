"""The account of rows and tonnes, from the raw files to the model's input.

A balance is measured from the table that a stage produced, and must equal the opening figure plus
every change entered since. If it does not, the run stops: catch has been lost or counted twice.
"""

import math

import numpy as np
import pandas as pd

from prawnstock.errors import ArtifactError
from prawnstock.schemas import TABLES, Tables, stage_tables
from prawnstock.units import KG_PER_T

_COLUMNS = list(TABLES["ledger/catch"].columns)
MERGED = "Shots merged into their boat day"
AFTER_SCALING = "Scaled to landings"
OTHER_YEARS = "Before the first year or after the assessment year"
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


def logbook_ledger(
    ingested: pd.DataFrame,
    logbook: pd.DataFrame,
    catch: pd.DataFrame,
    index: pd.DataFrame,
    landings: pd.DataFrame | None = None,
) -> Tables:
    """`ledger/catch`, from `ingest/ledger` on through `split/catch` to `cpue/index`."""
    ledger = Ledger("logbook", ingested)
    years = index["year"].unique()
    other_years = logbook[~logbook["year"].isin(years)]
    ledger.change(OTHER_YEARS, -len(other_years), -other_years["catch_kg"].sum() / KG_PER_T)
    if landings is not None:
        scaled = landings[landings["year"].isin(years)]
        ledger.change(
            AFTER_SCALING, 0, (scaled["logged_kg"] * (scaled["factor"] - 1)).sum() / KG_PER_T
        )
    ledger.balance(IN_STUDY_YEARS, len(catch), catch["catch_kg"].sum() / KG_PER_T)
    enter_stock(ledger, catch)
    ledger.balance(MODEL_INPUT, index["boat_days"].sum(), index["catch_t"].sum())
    return stage_tables("ledger", catch=ledger.table())


def enter_stock(ledger: Ledger, catch: pd.DataFrame) -> None:
    """Enter the part of `split/catch` that is not the stock's."""
    outside, inside = catch[~catch["in_region"]], catch[catch["in_region"]]
    ledger.change(OUTSIDE, -len(outside), -outside["catch_kg"].sum() / KG_PER_T)
    ledger.change(OTHER_SPECIES, 0, -inside["other_kg"].sum() / KG_PER_T)


def totals_ledger(ingested: pd.DataFrame, catch: pd.DataFrame, index: pd.DataFrame) -> Tables:
    """`ledger/catch` for aggregated catch, whose rows are not boat days."""
    ledger = Ledger("catch" if "period" in catch else "annual_catch", ingested)
    other_years = catch[~catch["year"].isin(index["year"])]
    ledger.change(OTHER_YEARS, -len(other_years), -other_years["catch_t"].sum())
    ledger.balance(MODEL_INPUT, math.nan, index["catch_t"].sum())
    return stage_tables("ledger", catch=ledger.table())
