"""Reads the logbook, samples and grid; writes split/."""

from prawnstock.job import Job
from prawnstock.reconcile import scale_to_landings
from prawnstock.schemas import Tables
from prawnstock.split import keep_whole, split_catch
from prawnstock.split.groups import bycatch_groups


def build(job: Job) -> Tables:
    logbook = scale_to_landings(job.read("ingest/logbook"), job.read_if_given("reconcile/landings"))
    periods, settings = job.read("sufficiency/periods"), job.setting("split")
    if settings is None:
        return keep_whole(logbook, periods)
    samples, grid = job.read("ingest/species_samples"), job.read("ingest/grid")
    bycatch = bycatch_groups(
        job.setting("species.bycatch"), job.read_if_given("ingest/bycatch_samples"), settings
    )
    return split_catch(logbook, samples, grid, periods, settings, bycatch)
