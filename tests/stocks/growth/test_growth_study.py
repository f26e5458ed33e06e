"""Growth through Snakemake: in a study of its own, and feeding an assessment."""

import re

import pytest
import yaml

from prawnstock.engine.artifacts import read_record
from prawnstock.engine.layout import BUNDLED, fishery_config
from prawnstock.engine.stages import STEPS
from prawnstock.engine.study import load_fishery
from prawnstock.simulate.growth import simulate_growth
from support.examples import WITHOUT_REVIEWS
from support.files import write
from support.growth import CLEAR, TRUTH, fed, lengths
from support.studies import StudyFolder, prawnstock

pytestmark = pytest.mark.slow


def test_the_examples_samples_run_alone_to_a_report(tmp_path):
    study = StudyFolder.new(tmp_path, "jbg_published")
    write(tmp_path / "lengths.csv", simulate_growth(None, TRUTH)["length_frequencies"])
    settings = {
        "title": "Red endeavour prawns",
        "simulated": True,
        "calendar": {"first_year": 2018},
        "inputs": {"length_frequencies": "lengths.csv"},
        "growth": load_fishery("npf_tiger", BUNDLED).plain()["growth"],
        "report": {},
    }
    (tmp_path / fishery_config(study.name)).write_text(yaml.safe_dump(settings))
    study.run(cores=1)
    assert list(study.table("growth/fits")["failure"]) == [""] * 8
    found = study.table("growth/curves").query("method == 'cohort' and curve == 'seasonal'")
    found = found.set_index(["sex", "parameter"])["value"]
    for sex, true in TRUTH.sexes.items():
        assert found[sex, "linf"] == pytest.approx(true.linf_mm, rel=0.03)
        assert found[sex, "k"] == pytest.approx(true.k_per_year, rel=0.15)
    page = " ".join((study.results / "report/report.html").read_text("utf-8").split())
    assert "These curves do not enter any advice" in page


def test_every_rule_that_reads_the_biology_waits_for_the_curve(tmp_path):
    replay = {"k_t": 6000, "availability": dict.fromkeys("abcdef", 1)}
    every = {"self_test": {}, "closed_loop": {}, "replay": replay}
    every |= {"biomass_dynamics": {}}
    study = StudyFolder.new(tmp_path, "jbg_redleg", fed("lengths.csv") | every)
    planned = study.snakemake("--cores", "1", "--dry-run", "closed_loop").stdout
    inputs = dict(re.findall(r"rule (\w+):\n +input: (.*)", planned))
    # The bridge fits the curve itself.
    using = [step for step in STEPS.values() if "biology" in step.settings]
    readers = [step.rule for step in using if step.repeats != "from files"]
    assert len(readers) >= 10
    for rule in readers:
        assert "growth/curves.parquet" in inputs[rule], rule


def test_the_advice_follows_the_curve_and_is_withdrawn_when_it_fails(tmp_path):
    changes = fed("lengths.csv") | WITHOUT_REVIEWS
    study = StudyFolder.new(tmp_path, "jbg_published", changes)
    write(tmp_path / "lengths.csv", lengths(**CLEAR, amplitude=0))
    study.run(cores=1)
    before = study.tae()
    assert "growth/curves" in read_record(study.results / "advice/summary.parquet").inputs
    assert "lengths.csv" in prawnstock("trace", "tae", "--study", tmp_path)
    page = " ".join((study.results / "report/report.html").read_text("utf-8").split())
    assert "The assessment uses L∞ = 4" in page

    study.set({"report": None, "comparison": None})
    write(tmp_path / "lengths.csv", lengths(**CLEAR, amplitude=0, seed=1))
    assert {"fit_growth", "fit_assessment", "give_advice"} <= set(study.run(cores=1))
    assert study.tae() != before

    study.set({"growth.min_animals": 10_000})
    assert "so there is no advice" in study.snakemake("--cores", "1", "all").stderr
    assert not (study.results / "advice/summary.parquet").exists()
