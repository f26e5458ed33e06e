"""The indicators of the latest season, with no model fitted and nothing stored."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.wording import counted
from prawnstock.review.indicators.settings import IndicatorSettings


def season_so_far(fishery: Fishery, study: Path) -> Iterator[str]:
    """Lines for the screen. Nothing is withheld, so they are as confidential as the logbook."""
    settings = fishery.indicators or IndicatorSettings()
    tables = calculate(
        fishery.model_copy(update={"indicators": settings}), study, ["ingest", "indicators"]
    )
    if rejected := len(tables["ingest/rejected"]):
        yield f"The inputs have {counted(rejected, 'fault')}: see prawnstock check."
    for year in tables["indicators/environment"].tail(1).itertuples() if fishery.indicators else ():
        outlook = year.outlook if pd.notna(year.outlook) else "unknown"
        yield f"The outlook for CPUE in {year.year} is {outlook}."
    months, trigger = tables["indicators/months"], settings.trigger
    if months.empty:
        yield "There is no logbook to set against the trigger."
    for m in months[months["year"] == months["year"].max()].itertuples():
        if not fishery.indicators:
            verdict = "with no trigger under indicators"
        elif pd.isna(m.season):
            verdict = "outside the seasons"
        elif m.boat_days < trigger.min_boat_days:
            verdict = "too few days to judge"
        else:
            verdict = f"{'BELOW' if m.below else 'not below'} the trigger of {trigger.kg_per_day:g}"
        rate = f"{m.kg_per_day:,.0f} kg a day over {counted(m.boat_days, 'boat day')}"
        when = fishery.calendar.fishing_year.month_label(m.year, m.month) + " so far" * (
            not m.complete
        )
        yield f"{when}: {rate}, {verdict}."
