"""Reads the fishery's files; writes ingest/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables, whole_stage
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.cache import FileCache
from prawnstock.inputs.ingest.ingestion import ingest_inputs


def build(job: Job) -> Tables:
    keys = ("inputs", "calendar.periods_per_year", "region", "species", "ingest")
    inputs, periods_per_year, region, species, settings = map(job.setting, keys)
    cache = None
    if job.scratch and job.provenance:
        cache = FileCache(job.scratch, f"{job.provenance.code} {job.provenance.libraries}")
    first_month = job.setting("calendar.first_month") or 1
    tables = ingest_inputs(
        inputs, periods_per_year, region, species, settings, job.study, cache, first_month
    )
    for path, sha256 in tables["files"][["file", "sha256"]].itertuples(index=False):
        if job.provenance and job.provenance.files.get(path) != sha256:
            raise InputError(f"{path}: it changed after this run began. Run it again.")
    if cache:
        cache.prune()
        job.remarks += [f"parsed {path}" for path in cache.parsed]
    # The tables are checked already, so only the empty ones go through the schemas.
    return whole_stage("ingest") | tables
