"""Studies that have only survey trawls or environmental series."""

import yaml

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import fishery_config
from prawnstock.engine.pipeline import calculate
from support.files import write
from support.studies import StudyFolder


def _settings(folder, files, sections):
    for name, content in files.items():
        write(folder / f"{name}.csv", content)
    inputs = {name: f"{name}.csv" for name in files}
    return {"title": "Monitoring", "calendar": {"first_year": 2000}, "inputs": inputs} | sections


def calculated(folder, stage, files, **sections):
    """The stage's tables, from files given by their inputs' names."""
    fishery = Fishery.model_validate(_settings(folder, files, sections))
    tables = calculate(fishery, folder, ["ingest", stage])
    return {name.partition("/")[2]: t for name, t in tables.items() if name.startswith(stage)}


def reported(folder, files, **sections):
    """The words of the report, after a run of Snakemake."""
    study = StudyFolder.new(folder, "jbg_published")
    values = _settings(folder, files, sections | {"report": {}})
    (folder / fishery_config(study.name)).write_text(yaml.safe_dump(values))
    study.run(cores=1)
    return " ".join((study.results / "report/report.html").read_text("utf-8").split())


def said(tables):
    return " ".join(tables["notes"]["message"])
