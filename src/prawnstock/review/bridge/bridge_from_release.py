"""Reads the last release, the raw files and the advice; writes bridge/."""

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.frozen import releases_among
from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.bridge.steps import bridge


def build(job: Job) -> Tables:
    provenance = job.stored_as()
    now = Fishery.model_validate({"title": "", **provenance.settings})
    return bridge(
        releases=releases_among(provenance.files, job.study),
        name=provenance.fishery,
        now=now,
        files={
            name: sha
            for name, sha in provenance.files.items()
            if not name.startswith("releases/") and name not in now.code_files()
        },
        tables={name: job.read(name) for name in job.tables},
        study=job.study,
        memo=job.scratch,
    )
