"""The evaluation that a job's tables and settings describe."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.harvest.hockey_stick import Rule
from prawnstock.inputs.climate import wet_seasons
from prawnstock.review.mse.climate import from_phases
from prawnstock.review.mse.evaluation import Evaluation
from prawnstock.review.mse.settings import OperatingSettings

Read = Callable[[str], pd.DataFrame | None]


def climate_from(
    read: Read, settings: OperatingSettings, fishing_year: FishingYear = CALENDAR_YEAR
) -> pd.DataFrame | None:
    """`read` gives None for a table that the study lacks."""
    soi, rainfall = read("ingest/soi"), read("ingest/rainfall")
    if soi is not None and rainfall is not None:
        return wet_seasons(soi, rainfall, settings.climate, fishing_year)
    phases = read("ingest/climate_phases")
    return None if phases is None else from_phases(phases)


def evaluation_from(read: Read, setting: Callable[[str], Any], study: Path) -> Evaluation:
    fishing_year = FishingYear(setting("calendar.first_month") or 1)
    settings = setting("mse").by_place(fishing_year)
    operating = {name: read(f"operating_models/{name}") for name in ("fits", "biomass", "state")}
    advised = Rule(*(setting(f"advice.{name}") for name in Rule._fields))
    return Evaluation(
        operating,
        climate_from(read, settings.operating, fishing_year),
        read("ingest/prices"),
        advised,
        settings,
        study,
        fishing_year,
    )
