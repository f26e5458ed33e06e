"""The report's tables of the strategy of Emsy with triggers (Turnbull 2019)."""

from prawnstock.engine.wording import year_ranges
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import WITHHELD, Markdown, interval, number, table


def tae_bases(results: Results) -> Markdown:
    rows = [
        [
            year_ranges(range(row["first_year"], row["last_year"] + 1))
            + ", as the strategy has it" * row["chosen"],
            number(row["cpue_kg"], 1, WITHHELD),
            number(row["e_msy"]),
            number(row["value"])
            + " (the cap)" * (row["value"] >= results.settings["triggers"].max_tae),
            interval(row),
        ]
        for _, row in results.tae_bases().iterrows()
    ]
    header = [
        "CPUE of",
        "kg a day",
        "Emsy",
        "TAE (boat days)",
        f"{results.headline('msy')['level']:.0%} interval",
    ]
    return table(header, rows, "lrrrr", [8, 3, 3, 4, 4])


TABLES = (tae_bases,)
