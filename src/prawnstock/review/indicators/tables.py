"""The report's tables of the indicators."""

import calendar

import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import WITHHELD, Markdown, number, percent, spelt, table


def _recent(results: Results, name: str) -> pd.DataFrame:
    return results[f"indicators/{name}"].tail(results.settings["report"].recent_years)


def outlooks(results: Results) -> Markdown:
    phases = {"el_nino": "El Niño", "la_nina": "La Niña", "neutral": "Neutral"}
    rows = [
        [
            y.year,
            number(y.soi, 1),
            phases.get(y.phase, "–"),
            number(y.rainfall_mm),
            spelt(y.outlook) if pd.notna(y.outlook) else "Unknown",
        ]
        for y in _recent(results, "environment").itertuples()
    ]
    return table(
        ["Year", "January SOI", "Phase", "Rain (mm)", "Outlook for CPUE"],
        rows,
        "lrlrl",
        [2, 3, 3, 3, 7],
    )


def forgone_catch(results: Results) -> Markdown:
    retired, rows = results.by_year("indicators/season_rule"), []
    hidden = results["indicators/months"].set_index(["year", "month"])["withheld"]
    for y in _recent(results, "trigger").itertuples():
        if pd.isna(y.first_month):
            month = "–"
        else:
            month = (
                WITHHELD if hidden[y.year, y.first_month] else calendar.month_name[y.first_month]
            )
        rows.append([y.year, month, WITHHELD if y.withheld else percent(y.forgone_share)])
        if len(retired):
            rule = retired.loc[y.year] if y.year in retired.index else None
            rows[-1].append(
                "–"
                if rule is None
                else WITHHELD
                if rule["withheld"]
                else "Closes"
                if rule["closes"]
                else "Open"
            )
    header = [
        "Year",
        "First month below",
        "Catch forgone",
        *["Next first season"] * bool(len(retired)),
    ]
    return table(header, rows, "llrl"[: len(header)])


TABLES = (outlooks, forgone_catch)
