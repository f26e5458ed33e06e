"""Tables of the survey indices."""

import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, number, percent, significant, span, spelt, table


def trawl_latest(results: Results) -> Markdown:
    rows = []
    for (survey, name), own in results["surveys/indices"].groupby(
        ["survey", "species"], sort=False
    ):
        last, record = own.iloc[-1], own["index"].dropna()
        known = pd.notna(last["index"])
        rows.append(
            [
                f"{spelt(survey)}, {last['year']}",
                spelt(name),
                significant(last["index"]),
                span(last["lower"], last["upper"]) if pd.notna(last["cv"]) else "–",
                percent(last["cv"]),
                significant(own["index"].iloc[:-1].mean()),
                f"{(record < last['index']).sum() + 1} of {len(record)}" if known else "–",
            ]
        )
    level = percent(results.settings["survey_indices"].interval_level)
    header = ["Survey", "Species", "Index", f"{level} interval", "CV", "Earlier mean", "Rank"]
    return table(header, rows, "llrrrrr", [5, 5, 2, 5, 2, 3, 3])


def trawl_agreement(results: Results) -> Markdown:
    rows = [
        [
            spelt(row.survey),
            spelt(row.species),
            row.years,
            number(row.correlation, 2),
            f"{row.same_way} of {row.years - 1}",
        ]
        for row in results["surveys/agreement"].itertuples()
    ]
    header = ["Survey", "Species", "Years", "Rank correlation", "Changes the same way"]
    return table(header, rows, "llrrr", [3, 4, 2, 4, 5])


TABLES = (trawl_latest, trawl_agreement)
