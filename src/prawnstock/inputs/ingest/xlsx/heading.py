"""The header of a sheet, which merged cells may spread over several rows and columns."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from prawnstock.inputs.fields import Field
from prawnstock.inputs.ingest.header import HEADER_ROWS, Wanted, plain
from prawnstock.inputs.ingest.quantities import unit_in
from prawnstock.inputs.ingest.remarks import Remarks, Source, fields_of
from prawnstock.inputs.ingest.xlsx.markup import Area, cell_name
from prawnstock.inputs.ingest.xlsx.values import Values


class Heading:
    """The likeliest header among the first filled rows. Its places are the filled columns."""

    def __init__(
        self,
        cells: pd.DataFrame,
        merged: Sequence[Area],
        values: Values,
        wanted: Wanted,
        remarks: Remarks,
    ) -> None:
        self.columns: list[int] = np.sort(cells["column"].unique()).tolist()
        lines = np.sort(cells["row"].unique())[:HEADER_ROWS].tolist()
        head = cells[cells["row"] <= lines[-1]]
        texts = values.text(head, Source(remarks, "", Field("header", "prose"))).to_pylist()
        self._text = dict(zip(zip(head["row"], head["column"], strict=True), texts, strict=True))
        self._areas = {
            (line, column): area
            for area in merged
            if area.top <= lines[-1] and (area.top, area.left) in self._text
            for line in lines
            if area.top <= line <= area.bottom
            for column in self.columns
            if area.left <= column <= area.right
        }
        sought = [name for f in fields_of(wanted).values() for name in (f.header, *f.aliases)]
        for own in remarks.file.columns.values():
            sought += [own] if isinstance(own, str) else own
        rows = [self._names(line, set(map(plain, sought))) for line in lines]
        at = wanted.best_row(rows)
        self.line, self.names, self._below = lines[at], rows[at], lines[at + 1 :]
        self.score = wanted.score(self.names) if any(map(str.strip, texts)) else None
        """How many wanted headers it has, unless the rows hold only spaces."""

    def unit(self, place: int) -> str:
        """That of a heading over several columns, as "Catch (t)" is over each species."""
        group = self._group(self.line, self.columns[place])
        return "" if unit_in(self.names[place]) else unit_in(group) or ""

    def require_one_column(self, place: int, source: Source) -> None:
        area = self._areas.get((self.line, self.columns[place]))
        others = range(area.left + 1, area.right + 1) if area else ()
        if area and any(self._text.get((line, c)) for line in self._below for c in others):
            raise source.refusal(
                "this header is merged over several filled columns. Give each its own header, or "
                "name those that you want under columns, as this header followed by the one "
                "below it.",
                cell_name(area.top, area.left),
            )

    def _own(self, line: int, column: int) -> str:
        area = self._areas.get((line, column))
        if area is None:
            return self._text.get((line, column), "")
        return self._text[area.top, area.left] if column == area.left else ""

    def _group(self, line: int, column: int) -> str:
        area = self._areas.get((line - 1, column))
        if area and area.bottom < line and area.left < area.right:
            return self._text[area.top, area.left]
        return ""

    def _names(self, line: int, wanted: set[str]) -> list[str]:
        groups = [self._group(line, column) for column in self.columns]
        names, second_tier = [], any(groups)
        for column, group in zip(self.columns, groups, strict=True):
            own = self._own(line, column)
            if group and own and plain(f"{group} {own}") in wanted:
                own = f"{group} {own}"
            elif second_tier and not (group or own):
                own = self._own(line - 1, column)
            names.append(own)
        return names
