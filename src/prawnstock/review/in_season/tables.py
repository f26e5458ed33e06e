"""The report's tables of the in-season trigger."""

import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import WITHHELD, Markdown, number, table

_OUTCOMES = {
    "fired": "Under the trigger",
    "not_fired": "Not under it",
    "too_few_days": "Too little fishing",
    "incomplete": "Logbook incomplete",
}


def shown_readings(results: Results) -> pd.DataFrame:
    """`in_season/years` without the withheld years."""
    return results.shown_readings()


def _beside(rate: float, trigger: float) -> str:
    """With enough decimals that a rate under the trigger does not round onto it."""
    decimals = next((d for d in range(6) if (round(rate, d) < trigger) == (rate < trigger)), 0)
    return number(rate, decimals)


def in_season_years(results: Results) -> Markdown:
    shown, trigger = shown_readings(results), results.settings["in_season_trigger"].kg_per_day
    recent = results["in_season/years"].tail(results.settings["report"].recent_years)
    rows = [
        [
            row.year,
            " to ".join(f"{day.day} {day:%B}" for day in (row.first_day, row.last_day)),
            *(
                (_beside(row.kg_per_day, trigger), _OUTCOMES[row.outcome])
                if row.year in shown.index
                else (WITHHELD, WITHHELD)
            ),
        ]
        for row in recent.itertuples()
    ]
    return table(["Year", "Days read", "kg a boat day", "Outcome"], rows, "llrl", [2, 6, 3, 4])


TABLES = (in_season_years,)
