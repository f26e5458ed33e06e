"""Reads the results that may be shown; writes report/."""

from prawnstock.artifacts import read_record
from prawnstock.job import Job
from prawnstock.layout import report_sources, results_folder
from prawnstock.reporting import Results, write_report
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    provenance = job.stored_as()
    folder = job.study / results_folder(provenance.fishery)
    results = Results(
        tables={name: job.read(name) for name in job.tables},
        settings={key: job.setting(key) for key in provenance.settings},
        records={name: read_record(folder / f"{name}.parquet") for name in job.tables},
        provenance=provenance,
    )
    sources = report_sources(job.study)
    job.made += write_report(results, sources, folder / "report", job.scratch, job.threads)
    return {}
