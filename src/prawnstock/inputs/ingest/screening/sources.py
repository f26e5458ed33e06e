"""The records of the files that lie behind the screened rows, which may be sums of shots."""

from functools import cached_property

import numpy as np
import pandas as pd

from prawnstock.inputs.ingest.account import Account
from prawnstock.inputs.ingest.quantities import KG_PER


class Sources:
    """A record is a position in `records`, and a row one in `rows`."""

    def __init__(self, account: Account, rows: pd.DataFrame, years: np.ndarray) -> None:
        self.account, self.rows, self._years = account, rows, years
        self.summed = len(rows) < len(account.rows)
        self.records = account.rows if self.summed else rows
        self.other_catches = [
            field.name
            for field in account.spec.fields
            if field.kind == "kg" and field.name != "catch_kg"
        ]
        self._kg_per = np.array([KG_PER[own.file.mass_unit or "kg"] for own in account.files])

    def written(self, column: str) -> np.ndarray:
        """Each record's value, in the unit of its file."""
        values = self.records[column].to_numpy(float)
        if column != "catch_kg" or (self._kg_per == 1).all():
            return values
        return (values / self._kg_per[self.records["file"]]).round(3)

    def in_kg(self) -> np.ndarray:
        """Whether each row's catch is one number as it was written, and was read as kilograms."""
        as_written = (self._kg_per == 1).take(self.rows["file"].to_numpy())
        return as_written & (self.rows["records"] == 1).to_numpy() if self.summed else as_written

    def years_of(self, records: np.ndarray) -> np.ndarray:
        if not self.summed:
            return self._years[records]
        dates = self.rows["date"].to_numpy()
        starts = dates[np.searchsorted(self._years, np.arange(1, self._years[-1] + 1))]
        return np.searchsorted(starts, self.records["date"].to_numpy()[records], "right")

    def rows_of(self, records: np.ndarray) -> np.ndarray:
        """With both rows of a day that was fished in and out of the region."""
        if not self.summed:
            return records
        days = self.records["day"].to_numpy()
        return np.flatnonzero(np.isin(days[self._largest], days[records]))

    def behind(self, rows: np.ndarray) -> pd.DataFrame:
        """For each record of these rows: `at`, its row's position among them, and `record`."""
        if not self.summed:
            return pd.DataFrame({"at": np.arange(rows.size), "record": rows, "largest": True})
        days, largest = self.records["day"].to_numpy(), self._largest[rows]
        records = np.flatnonzero(np.isin(days, days[largest]))
        pairs = pd.DataFrame({"at": np.arange(rows.size), "day": days[largest]}).merge(
            pd.DataFrame({"record": records, "day": days[records]})
        )
        return pairs.assign(largest=pairs["record"] == largest[pairs["at"]])

    def labels_of(self, records: np.ndarray) -> pd.Index:
        """Their index labels in the account."""
        return self.account.rows.index[records if self.summed else self._largest[records]]

    @cached_property
    def _largest(self) -> np.ndarray:
        """The position in the account of each row's largest record."""
        own, wanted = (
            rows["file"].to_numpy(np.int64) << 32 | rows["line"].to_numpy(np.int64)
            for rows in (self.account.rows, self.rows)
        )
        order = np.argsort(own, kind="stable")
        return order[np.searchsorted(own[order], wanted)]
