"""Reads the split catch or the records, and the gear; writes indices/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.index.power.fishing import from_tables
from prawnstock.index.power.indices import compare_indices


def build(job: Job) -> Tables:
    settings = job.setting("indices")
    fishing = from_tables(job.read_if_given, job.setting("calendar"), settings.area == "all")
    return compare_indices(
        fishing,
        job.setting("ingest.cell_degrees"),
        job.setting("power"),
        settings,
        job.setting("confidentiality"),
    )
