"""Reads the results that may be shown; writes report/."""

from prawnstock.engine.artifacts import read_record
from prawnstock.engine.job import Job
from prawnstock.engine.layout import results_folder
from prawnstock.engine.tables import Tables
from prawnstock.engine.tracking.basis import report_sources_of
from prawnstock.exhibits.results import Results
from prawnstock.report.document.writing import write_report
from prawnstock.stocks.choice import of_the_advising_model


def build(job: Job) -> Tables:
    provenance = job.stored_as()
    folder = job.study / results_folder(provenance.fishery)
    results = Results(
        tables={name: job.read(name) for name in job.tables},
        settings=of_the_advising_model({key: job.setting(key) for key in provenance.settings}),
        records={name: read_record(folder / f"{name}.parquet") for name in job.tables},
        provenance=provenance,
    )
    sources = report_sources_of(provenance.settings, job.study)
    job.made += write_report(results, sources, folder / "report", job.scratch, job.threads)
    return {}
