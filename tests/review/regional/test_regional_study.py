"""A study of the regional model alone, from its files to its report."""

import pytest
import yaml

from prawnstock.engine.layout import fishery_config
from support.plain_regions import FIRST_YEAR, fishery
from support.regions import DRIVERS, SIZED, settings_of
from support.studies import StudyFolder


@pytest.mark.slow
def test_a_study_of_regions_alone_shows_the_one_that_is_depleted(tmp_path):
    study, inputs = StudyFolder.new(tmp_path, "jbg_published"), {}
    tables = fishery(7, years=15, sized=True, days=[60, 250])[0]
    for table, rows in tables.items():
        name = table.partition("/")[2]
        rows.to_csv(study.resources / f"{name}.csv", index=False, float_format="%.4f")
        inputs[name] = {"path": f"resources/{study.name}/{name}.csv", "originator": "Simulated"}
    regional = settings_of(
        **SIZED,
        drivers=DRIVERS,
        scenarios={"reduced_flow": {"driver": "flow", "multiplier": 0.9}},
        economics={"market": {"price": {0: 15, 40: 25}, "per_day": 2000}},
    )
    settings = {
        "title": "Two regions",
        "simulated": True,
        "calendar": {"first_year": FIRST_YEAR},
        "inputs": inputs,
        "regional": regional.model_dump(mode="json"),
        "report": {},
    }
    (study.path / fishery_config(study.name)).write_text(yaml.safe_dump(settings))
    assert set(study.run(cores=1)) == {"ingest_inputs", "fit_regions", "render_report"}
    report = " ".join((study.results / "report/report.html").read_text("utf-8").split())
    for words in ("It models prawns only", "and so depleted: B.", "The best effort by region"):
        assert words in report
