"""Tables of the data report."""

import pandas as pd

from prawnstock.engine.wording import year_ranges
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import (
    Markdown,
    disclosed,
    filled_table,
    number,
    percent,
    significant,
    spelt,
    table,
)
from prawnstock.inputs.ingest.schemas import SUSPICIONS
from prawnstock.report.data_report.wording import units_of

_STATUS = {"open": "Used as recorded", "accepted": "Accepted as true", "left_out": "Left out"}
_COLUMNS = {"catch_kg": "catch", "catch_t": "catch", "effort.days": "days"}
# A table with more items than this has them down its side.
_MOST_COLUMNS = 6


def annual_data(results: Results) -> Markdown:
    units, annual = units_of(results), results["data_report/annual"]
    standardised = results.has("power/series")
    rows = [
        [
            year["year"],
            disclosed(year, "catch_t", 1),
            disclosed(year, "boat_days"),
            number(year["vessels"]),
            significant(units.rate_factor * year["nominal"]),
            significant(units.rate_factor * year["standardised"]) if standardised else "–",
        ]
        for _, year in annual.rename(columns={"effort": "boat_days"}).iterrows()
    ]
    header = ["Year", "Catch (t)", f"Effort ({units.effort})", "Vessels"]
    header += [f"{kind} rate ({units.rate})" for kind in ("Nominal", "Standardised")]
    return filled_table(header, rows, "lrrrrr", [2, 3, 4, 2, 4, 5])


def data_coverage(results: Results) -> Markdown:
    """Years that are alike share a row."""
    coverage = results["data_report/coverage"]
    words = coverage.assign(words=list(map(_share, coverage["share"], coverage["step"])))
    wide = words.pivot(index="year", columns="item", values="words")[words["item"].unique()]
    if wide.shape[1] > _MOST_COLUMNS:
        rows = [[spelt(item), _by_years(own)] for item, own in wide.items()]
        return table(["Recorded", "Share of effort"], rows, "ll", [1, 3])
    alike = wide.groupby(list(wide.columns), sort=False)
    rows = [[year_ranges(own.index), *own.iloc[0]] for _, own in alike]
    return table(["Years", *map(spelt, wide.columns)], rows, "l" + "r" * wide.shape[1])


def _by_years(words: pd.Series) -> str:
    alike = words.groupby(words, sort=False)
    return "; ".join(f"{word} in {year_ranges(own.index)}" for word, own in alike)


def _share(share: float, step: float) -> str:
    if share in (0, 1):
        return "all" if share else "none"
    if step == 1:
        return "some"
    if share < step or share > round(1 - step, 3):
        return f"under {percent(step)}" if share < step else f"over {percent(1 - step)}"
    return percent(share)


def rows_set_aside(results: Results) -> Markdown:
    rows = results["data_report/set_aside"].itertuples(index=False)
    return table(["Input", "Cause", "How many"], rows, "llr", [2, 6, 3])


def screened_records(results: Results) -> Markdown:
    rows = [
        [
            found.year,
            f"{spelt(_COLUMNS.get(found.column, found.column))}, in {found.input}",
            spelt(SUSPICIONS[found.kind]),
            found.rows,
            _effect(found.effect),
            _STATUS[found.status],
        ]
        for found in results["ingest/screening"].sort_values("year", kind="stable").itertuples()
    ]
    header = ["Year", "Values", "They look like", "How many", "Effect on the total", "They are"]
    return table(header, rows, "lllrrl", [2, 4, 6, 4, 3, 4])


def _effect(share: float) -> str:
    if pd.isna(share) or abs(share) < 0.005:
        return "–" if pd.isna(share) else "under 1%"
    return "+" * (share > 0) + percent(share)


TABLES = (annual_data, data_coverage, rows_set_aside, screened_records)
