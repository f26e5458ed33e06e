"""The logbook's years beside totals of the same catch from another source."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.inputs.ingest.screening.chance import robust_sd

# The inputs that weigh the logged catch again, with their column of it.
OUTSIDE_TOTALS = {"landings": "landed_kg", "size_grades": "catch_kg"}
# A year is out of line by this factor, and by this many times the scatter of this many years.
LEAST_FACTOR, LEAST_SCORE, FEWEST_YEARS = 1.6, 5, 4


def outside_totals(tables: Mapping[str, pd.DataFrame], year: FishingYear) -> dict[str, pd.Series]:
    """Kilograms by fishing year, for each such input among the tables."""
    totals = {}
    for name in OUTSIDE_TOTALS.keys() & tables.keys():
        own = tables[name]
        years = year.holding(own["year"], own["month"]) if "month" in own else own["year"]
        totals[name] = own[OUTSIDE_TOTALS[name]].groupby(years.astype(int)).sum()
    return dict(sorted(totals.items()))


def departures(
    days: pd.DataFrame, totals: Mapping[str, pd.Series]
) -> Iterator[tuple[int, str, float]]:
    """Each year whose logged catch is out of its usual ratio to a source, with the factor."""
    for name, outside in totals.items():
        # The source may be of all the fleet's catch or of the region's, so the steadier is taken.
        logged = (days["catch_kg"] * inside for inside in (True, days["in_region"]))
        ratios = (kg.groupby(days["year"]).sum() / outside for kg in logged)
        logs = [np.log(ratio[(ratio > 0) & np.isfinite(ratio)]) for ratio in ratios]
        if logs := [own - own.median() for own in logs if len(own) >= FEWEST_YEARS]:
            own = min(logs, key=lambda own: own.abs().mean())
            least = max(np.log(LEAST_FACTOR), LEAST_SCORE * robust_sd(own.to_numpy()))
            for year, change in own[own.abs() > least].items():
                yield int(year), name, float(np.exp(change))
