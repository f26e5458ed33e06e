"""The report's tables of the catch and effort as disclosed."""

from itertools import zip_longest

import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import WITHHELD, Markdown, disclosed, number, table


def catches(results: Results) -> Markdown:
    annual = results["disclosure/annual"]
    columns = {"catch_t": "Region"} | (
        {"all_areas_t": "All areas"} if annual["all_areas_t"].notna().any() else {}
    )
    cells = [
        [row["year"], *(disclosed(row, column, 1) for column in columns)]
        for _, row in annual.iterrows()
    ]
    length = -(-len(cells) // 3)
    blocks = [cells[start : start + length] for start in range(0, len(cells), length)]
    rows = [
        [cell for part in parts for cell in part]
        for parts in zip_longest(*blocks, fillvalue=[""] * len(cells[0]))
    ]
    widths = [3, *[4] * len(columns)] * len(blocks)
    return table(["Year", *columns.values()] * len(blocks), rows, "r" * len(widths), widths)


def boat_days(results: Results) -> Markdown:
    def cell(period: pd.Series) -> str:
        if period["withheld"]:
            return WITHHELD
        days = number(period["boat_days"])
        return days if period["cpue_used"] or not period["boat_days"] > 0 else f"({days})"

    periods = results["disclosure/periods"]
    known = periods[periods["boat_days"].notna() | periods["withheld"]]
    recent = known[known["year"] > results.year - max(15, results.settings["report"].recent_years)]
    annual = results.by_year("disclosure/annual")
    rows = [
        [
            year,
            *(cell(period) for _, period in group.iterrows()),
            disclosed(annual.loc[year], "boat_days"),
        ]
        for year, group in recent.groupby("year")
    ]
    labels = [results.label(period) for period in sorted(set(periods["period"]))]
    return table(["Year", *labels, "Total"], rows, "l" + "r" * (len(labels) + 1))


def ledger(results: Results) -> Markdown:
    rows = []
    for entry in results["disclosure/ledger"].itertuples():
        cells = [entry.item, number(entry.rows), number(entry.tonnes, 1, WITHHELD)]
        rows.append(
            cells if entry.kind == "change" else [Markdown(f"**{cell}**") for cell in cells]
        )
    return table(["", "Rows", "Tonnes"], rows, "lrr", [8, 2, 2])


TABLES = (catches, boat_days, ledger)
