"""One input's rows from all its files, and the account of what becomes of them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from prawnstock.engine.wording import quoted
from prawnstock.errors import InputError
from prawnstock.inputs.fields import Spec
from prawnstock.inputs.ingest.problems import Problems
from prawnstock.inputs.ingest.reader import Records
from prawnstock.inputs.ledger import Ledger
from prawnstock.numerics.units import KG_PER_T

FAULTY = "Faulty rows"
CONFLICTING = "Conflicting records"
SUPERSEDED = "Records that a later file replaces"
DUPLICATE = "Duplicate records"


class Account:
    """`rows` holds what is still in play; each removal is entered in the ledger."""

    def __init__(self, spec: Spec, files: Sequence[Records], problems: Problems) -> None:
        self.spec, self.files, self._problems = spec, files, problems
        self.rows = _stack(files)
        self.set_aside: list[pd.DataFrame] = []
        """The faulty and conflicting rows, which count towards the limits."""
        self.removed: list[tuple[str, pd.DataFrame]] = []
        """Every row that was taken out, with its line of the ledger."""
        self.records, self.tonnes = len(self.rows), self.tonnes_of(self.rows)
        self.ledger = Ledger(spec.name)
        furniture = sum(file.furniture for file in files)
        self.ledger.open("Rows in the files", self.records + furniture, self.tonnes)
        self.ledger.change("Totals rows and repeated headers", -furniture, 0 * self.tonnes)
        self._remove(self.rows.pop("faulty").to_numpy(), FAULTY)

    def tonnes_of(self, rows: pd.DataFrame) -> float:
        """The readable catch of some rows; NaN for an input that has none."""
        if self.spec.mass is None:
            return np.nan
        return rows[self.spec.mass].sum() / (KG_PER_T if self.spec.mass.endswith("_kg") else 1)

    def place_of(self, rows: pd.DataFrame) -> pd.Series:
        """'logbook.csv, line 12' for each row."""
        return self.paths_of(rows) + ", line " + rows["line"].astype(str)

    def reject(
        self, labels: pd.Index, item: str, column: str, reason: str | pd.Series, remedy: str
    ) -> None:
        """Set aside the rows with these index labels, and record why."""
        self._record(self.rows.loc[labels], column, reason, remedy, "row")
        self._remove(self.rows.index.isin(labels) if len(labels) else np.zeros(0, bool), item)

    def _record(
        self, rows: pd.DataFrame, column: str, reason: str | pd.Series, remedy: str, lost: str
    ) -> None:
        for number, group in rows.groupby("file"):
            file = self.files[number]
            values = group[column].astype(str).fillna("").str.removesuffix(".0")
            why = reason if isinstance(reason, str) else reason[group.index]
            self._problems.add(
                file.file.path, group["line"], file.headers[column], values, why, remedy, lost
            )

    def drop(self, chosen: np.ndarray, item: str) -> None:
        """Rows that the settings leave out. They do not count towards the limits."""
        self.records -= int(chosen.sum())
        self.tonnes -= self.tonnes_of(self.rows[chosen]) if chosen.any() else 0
        self._remove(chosen, item)

    def query(self, rows: pd.DataFrame, column: str, reason: str | pd.Series, remedy: str) -> None:
        """Record that these rows are kept without a value."""
        self._record(rows, column, reason, remedy, "value")

    def drop_blank(self, column: str, item: str) -> None:
        """Rows with nothing in this column, which is no fault of theirs."""
        self._remove(self.rows[column].isna().to_numpy(), item)

    def drop_duplicates(self, candidates: pd.DataFrame | None = None) -> pd.DataFrame:
        """Of rows that agree in every column, keep the first; return the others."""
        rows = self.rows if candidates is None else candidates
        columns = [name for name in rows if name not in ("file", "line")]
        same = rows.groupby(columns, dropna=False, sort=False, observed=True).ngroup()
        repeats = same.duplicated()
        first = pd.Series(rows.index[~repeats], same[~repeats].to_numpy())
        originals = self.place_of(rows.loc[first[same[repeats]]]).set_axis(rows.index[repeats])
        self.reject(
            originals.index,
            DUPLICATE,
            self.spec.fields[0].name,
            "begins a duplicate of " + originals,
            "It is counted once; delete it to clear this message.",
        )
        return rows[repeats]

    def drop_conflicts(self) -> None:
        """Rows that share the table's key and disagree are all set aside."""
        clashing = self.rows[self.rows.duplicated(list(self.spec.key), keep=False)]
        groups = clashing.groupby(list(self.spec.key), dropna=False, observed=True).ngroup()
        self.reject(
            clashing.index,
            CONFLICTING,
            self.spec.fields[0].name,
            "begins a record that conflicts with " + self.rivals(clashing, groups),
            f"Keep one row for each {' and '.join(self.spec.key)}.",
        )

    def rivals(self, rows: pd.DataFrame, groups: pd.Series) -> pd.Series:
        """For each row, the place of another in its group."""
        places = self.place_of(rows).groupby(groups)
        return places.shift(1).fillna(places.shift(-1))

    def close(self, table: pd.DataFrame, item: str = "Rows ingested") -> None:
        """Check the ledger against the finished table."""
        self.ledger.balance(item, len(table), self.tonnes_of(table))

    def paths_of(self, rows: pd.DataFrame) -> pd.Series:
        paths = np.array([file.file.path for file in self.files], dtype=object)
        return pd.Series(paths[rows["file"]], rows.index, dtype="str")

    def _remove(self, chosen: np.ndarray, item: str) -> None:
        if not chosen.any():
            return
        removed, self.rows = self.rows[chosen], self.rows[~chosen]
        self.ledger.change(item, -len(removed), -self.tonnes_of(removed))
        self.removed.append((item, removed))
        if item in (FAULTY, CONFLICTING):
            self.set_aside.append(removed)

    def unify_vessels(self, leading_zeros: str) -> None:
        """Make 007 and 7 one vessel, since spreadsheets drop the zeros."""
        spelt = self.rows["vessel"].array
        names = spelt.categories.str.replace(r"^0+([0-9]+)$", r"\1", regex=True)
        if leading_zeros == "keep" or names.equals(spelt.categories):
            return
        unified = pd.Categorical(names).take(spelt.codes)
        if leading_zeros == "auto" and names.has_duplicates:
            year = self.rows["year"] if "year" in self.rows else self.rows["date"].dt.year
            uses = pd.DataFrame({"name": unified, "spelt": spelt, "year": year}).drop_duplicates()
            if (
                both := uses[uses.duplicated(["name", "year"], keep=False)].sort_values(
                    ["name", "year"]
                )
            ).size:
                raise InputError(
                    f"{self.place_of(self.rows.loc[both.index[:1]]).iloc[0]}: vessels "
                    f"{quoted(both['spelt'].iloc[0])} and {quoted(both['spelt'].iloc[1])} both "
                    f"appear in {both['year'].iloc[0]:.0f}. Set ingest.vessel_leading_zeros to "
                    "ignore if they are one vessel, or to keep if they are two."
                )
        self.rows = self.rows.assign(vessel=unified)


def _stack(files: Sequence[Records]) -> pd.DataFrame:
    """Labels stay categorical, with sorted categories, so that their codes sort as they do."""
    columns = {}
    for name, first in {n: own for file in files[::-1] for n, own in file.rows.items()}.items():
        parts = [
            file.rows[name] if name in file.rows else first.iloc[:0].reindex(file.rows.index)
            for file in files
        ]
        if isinstance(first.dtype, pd.CategoricalDtype):
            columns[name] = union_categoricals(parts, sort_categories=True)
        else:
            columns[name] = first.to_numpy() if len(parts) == 1 else np.concatenate(parts)
    columns["file"] = np.repeat(
        np.arange(len(files), dtype=np.int32), [len(file.rows) for file in files]
    )
    return pd.DataFrame(columns, copy=False)
