"""Reads the logbook, samples and grid; writes split/."""

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.index.split.catch import keep_whole, split_catch
from prawnstock.index.split.groups import bycatch_groups
from prawnstock.inputs.reconcile import scale_to_landings


def build(job: Job) -> Tables:
    logbook = scale_to_landings(job.read("ingest/logbook"), job.read_if_given("reconcile/landings"))
    periods, settings = job.read("sufficiency/periods"), job.setting("split")
    if settings is None:
        return keep_whole(logbook, periods)
    samples, grid = job.read("ingest/species_samples"), job.read("ingest/grid")
    bycatch = bycatch_groups(
        job.setting("species.bycatch"), job.read_if_given("ingest/bycatch_samples"), settings
    )
    fishing_year = FishingYear(job.setting("calendar.first_month"))
    return split_catch(logbook, samples, grid, periods, settings, bycatch, fishing_year)
