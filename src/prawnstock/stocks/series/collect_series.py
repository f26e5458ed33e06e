"""Reads the catch, the effort and the indices; writes series/."""

import numpy as np
import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.inputs.redating import note_how_dated
from prawnstock.stocks.series.sources import series_from


def build(job: Job) -> Tables:
    notes, calendar = Notes(), job.setting("calendar")
    series = series_from(job.read_if_given, calendar, notes)
    note_how_dated(job.read_if_given, calendar, notes)
    annual = {
        "year": series.years,
        "catch_t": series.catch_t.sum(axis=1),
        "boat_days": series.boat_days.sum(axis=1),
        "standard_days": series.total_effort.sum(axis=1),
    }
    indices = [
        pd.DataFrame(
            {
                "series": index.name,
                "year": index.year,
                "period": np.where(index.period > 0, index.period, np.nan),
                "value": index.value,
                "cv": np.where(index.variance > 0, np.sqrt(np.expm1(index.variance)), np.nan),
            }
        )
        for index in series.indices
    ]
    return whole_stage(
        "series",
        annual=pd.DataFrame(annual),
        abundance=pd.concat(indices) if indices else None,
        notes=notes.table(),
    )
