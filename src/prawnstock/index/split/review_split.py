"""Reads the samples and the grid; writes split_review/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.index.split.groups import bycatch_groups
from prawnstock.index.split.review import review_split


def build(job: Job) -> Tables:
    periods = job.read_if_given("sufficiency/periods")
    split, samples = job.setting("split"), job.read_if_given("ingest/bycatch_samples")
    return review_split(
        job.read("ingest/species_samples"),
        job.read("ingest/grid"),
        job.setting("calendar").assessment_year if periods is None else periods["year"].max(),
        job.setting("ingest.cell_degrees"),
        split,
        job.setting("split_review"),
        bycatch_groups(job.setting("species.bycatch"), samples, split),
        job.setting("calendar").fishing_year,
    )
