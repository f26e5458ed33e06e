"""A table of the report that has a column of intervals."""

from collections.abc import Sequence
from typing import Any

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, table


def with_intervals(
    results: Results,
    header: list[str],
    rows: Sequence[Sequence[object]],
    align: str,
    widths: Sequence[int] = (),
    at: int = -1,
) -> Markdown:
    """A table whose column `at` has intervals. A replay has none, and so lacks the column."""

    def kept(cells: Sequence[Any]) -> list[Any]:
        return [c for i, c in enumerate(cells) if not (results.replayed and i == at % len(header))]

    return table(kept(header), map(kept, rows), "".join(kept(align)), kept(widths))
