"""Studies of other fisheries, from their files to their reports."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import yaml

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED, report_sources
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.stages import steps_of
from prawnstock.errors import FitError
from prawnstock.report.document.fill import Filler
from prawnstock.report.document.registry import FIGURES
from prawnstock.stocks.choice import of_the_advising_model
from support import plain_delay, plain_surplus
from support.every_model import NO_HISTORY, lay_out
from support.files import write
from support.reports import results_from
from support.studies import StudyFolder, prawnstock

QUICK = {"jitters": 2, "peels": 2}


def reported(settings, folder):
    """The tables of every stage that can run in memory, and the report's words."""
    fishery = Fishery.model_validate(settings | {"report": {}})
    stages = [step.folder for step in steps_of(fishery.plain()) if not step.stored_only]
    results = results_from(calculate(fishery, folder, stages, dict(NO_HISTORY)), fishery)
    results = replace(results, settings=of_the_advising_model(results.settings))
    filler = Filler(results, report_sources(BUNDLED))
    text = " ".join(filler.fill("report.qmd").split())
    labels = []
    for name in filler.figures:
        figure = FIGURES[name](results)
        labels += [own.get_text() for own in figure.findobj(lambda part: hasattr(part, "get_text"))]
    return results, " ".join([text.partition("## Appendix")[0], *labels])


def annual(folder, **options):
    series = plain_surplus.simulated(0, **options)[0]
    yearly = (replace(own, period=0 * own.period, periods=1) for own in series.indices)
    return lay_out(replace(series, indices=tuple(yearly)), folder)


def test_a_study_of_catch_and_indices_never_speaks_of_what_it_lacks(tmp_path):
    settings = annual(tmp_path) | {
        "biomass_dynamics": {"method": "laplace"},
        "advice": {},
        "diagnostics": QUICK,
        "uncertainty": {"draws": 200},
        "self_test": {"replicates": 2},
        "sensitivities": {"cautious": {"advice.percentile": 35}},
    }
    results, text = reported(settings, tmp_path)
    assert f"(TAC) for 2021 is {results.headline('tac')['value']:,.0f} t" in text
    for part in ("catch rate and survey", "What each catch would risk", "Coverage of the TAC"):
        assert part in text
    foreign = r"prawn|boat|\bdays?\b|quarter|\bQ[1-4]\b|\bTAE\b|logbook|spawning|recruit|vessel"
    assert not re.findall(foreign, text, re.IGNORECASE)
    cases = results["sensitivities/summary"].set_index("case")["tac"]
    assert cases["cautious"] < cases["base"] == results.headline("tac")["value"]


def test_annual_catch_and_effort_need_no_other_section(tmp_path):
    settings = annual(tmp_path, with_effort=True)
    del settings["inputs"]["abundance"]
    results, text = reported(
        settings | {"biomass_dynamics": {"method": "laplace"}, "advice": {}}, tmp_path
    )
    assert f"(TAE) for 2021 is {results.headline('tae')['value']:,.0f} boat days" in text
    assert not re.findall(r"prawn|quarter|\bQ[1-4]\b|logbook", text, re.IGNORECASE)


def test_a_failed_fit_gives_no_advice(tmp_path):
    settings = annual(tmp_path)
    flat = pd.read_csv(tmp_path / "abundance.csv").query("series == 'survey'")
    write(
        tmp_path / "abundance.csv",
        flat.assign(value=np.random.default_rng(0).lognormal(0, 0.15, 20), cv=None),
    )
    with pytest.raises(FitError, match=r"No advice is given for 2021.*scale"):
        reported(
            settings | {"biomass_dynamics": {"method": "observation_error"}, "advice": {}}, tmp_path
        )


@pytest.mark.slow
def test_two_models_stand_side_by_side_and_either_can_advise(tmp_path):
    series = plain_delay.simulated(0)[0]
    settings = lay_out(series, tmp_path) | {
        "delay_difference": plain_delay.model(series).settings.model_dump(mode="json"),
        "biomass_dynamics": {"method": "laplace"},
        "advice": {},
    }
    first, text = reported(settings, tmp_path)
    assert "The delay-difference model gives this advice" in text
    assert "**The delay-difference model** gives the advice, and has not been checked" in text
    other, text = reported(settings | {"advising_model": "biomass_dynamics"}, tmp_path)
    assert "Biomass dynamics (advises)" in text
    assert "Deriso" not in text
    for results, beside in ((first, other), (other, first)):
        days = beside["models/summary"].set_index(["model", "quantity"])["value"]
        assert days[results.model, "tae"] == results.headline("tae")["value"]


@pytest.mark.slow
def test_a_catch_limit_by_ones_own_rule_is_released_and_bridged(tmp_path):
    study = StudyFolder.new(tmp_path / "study", "jbg_published")
    rule, advice = study.path / "mine.py", {"function": "mine.py:share"}
    rule.write_text("def share(situation):\n    return 1.0\n")
    settings = annual(study.path) | {
        "biomass_dynamics": {"method": "laplace"},
        "advice": advice,
        "report": {},
    }
    (study.path / "config/fisheries/jbg_published.yaml").write_text(yaml.safe_dump(settings))
    study.run()
    before = study.table("advice/summary").set_index("quantity").loc["tac", "value"]
    assert f"Total Allowable Catch for 2021: {before:,.0f} t." in study.output
    prawnstock("release", "first", "--study", study.path)
    prawnstock("release", "public", "--public", "--study", study.path)
    rule.write_text("def share(situation):\n    return 0.5\n")
    assert "fit_assessment" not in study.run()
    steps = study.table("bridge/steps").set_index("step")
    assert steps.loc["settings", "tac_change"] == pytest.approx(-before / 2)
    again = ("verify", study.path, "--release", "first", "--recompute")
    assert "advice: not run" in prawnstock(*again, fails=True)
    assert "verified" in prawnstock(*again, "--trust")
    assert prawnstock("verify", study.path).count("verified") == 3
    assert "the TAC fell 50%" in " ".join(
        (study.results / "report/report.html").read_text().split()
    )
