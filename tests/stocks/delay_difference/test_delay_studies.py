"""Delay-difference studies, from their files."""

import numpy as np
import pandas as pd
import pytest

from prawnstock.commands.check import check_fishery
from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import fishery_config
from prawnstock.engine.pipeline import calculate
from prawnstock.errors import InputError
from support import plain_cohorts as plain
from support.files import write
from support.studies import StudyFolder, prawnstock


@pytest.fixture(scope="module")
def torres(tmp_path_factory):
    return StudyFolder.built_once(
        tmp_path_factory, "torres_tiger", lambda study: study.set({"diagnostics.jitters": 5})
    )


@pytest.mark.slow
def test_the_example_recovers_its_truth_despite_missing_logbooks(torres):
    truth = pd.read_csv(torres.resources / "truth/annual.csv")
    power = torres.table("power/series")["fishing_power"]
    np.testing.assert_allclose(power, truth["fishing_power"], rtol=0.1)
    biomass = torres.table("assessment/trajectory")["spawning_biomass_t"]
    assert np.median(np.abs(biomass / truth["biomass_at_start_t"] - 1)) < 0.1
    catch = torres.table("advice/triggers").query("trigger == 'catch_t'")["amount"]
    np.testing.assert_allclose(catch, truth["catch_t"], rtol=0.15)
    np.testing.assert_allclose(catch[9:], truth["catch_t"][9:], rtol=1e-9)  # from 1989


@pytest.mark.slow
def test_the_effects_of_headline_hull_and_licence_are_recovered(torres):
    fitted = torres.table("power/coefficients").set_index("term")
    for term, truth in {"log(headline)": 0.39, "log(hull_units)": 0.1, "npf_licence": 0.05}.items():
        estimate, se = fitted.loc[term, ["estimate", "se"]]
        assert abs(estimate - truth) < 2 * se < estimate


@pytest.mark.slow
def test_the_effort_trigger_counts_the_monitored_nights(torres):
    nights = pd.read_csv(torres.resources / "positions.csv")["date"].str.startswith("2018").sum()
    days = torres.table("advice/triggers").query("trigger == 'boat_days'")["amount"]
    assert days.iloc[-1] == nights > 2100


@pytest.mark.slow
def test_the_tae_is_near_the_published_emsy_of_the_five_year_mean(torres):
    """Turnbull (2019), Table 5: 4,171 days, and 8,551 by the CPUE of 2003."""
    bases = torres.table("advice/bases").set_index("first_year")
    assert bases.loc[2014, "value"] == torres.tae()
    assert list(bases.loc[[2014, 2003], "e_msy"]) == pytest.approx([4171, 8551], rel=0.1)
    assert "not_available" not in set(torres.table("comparison/figures")["verdict"])


@pytest.mark.slow
def test_the_report_has_the_advice_and_every_check(torres):
    assert "not_run" not in set(torres.table("diagnostics/checks")["outcome"])
    page = " ".join((torres.results / "report/report.html").read_text("utf-8").split())
    for words in (
        f"{torres.tae():,.0f} boat days",
        "The acceptance table",
        "Ricker",
        "Mohn",
        "617 (507 to 763)",
    ):
        assert words in page


@pytest.mark.slow
def test_it_is_checked_released_and_traced(torres, tmp_path, monkeypatch):
    monkeypatch.chdir(torres.copy(tmp_path / "study").path)
    assert "2018" in prawnstock("check")
    prawnstock("release", "first")
    assert "verified" in prawnstock("verify")
    assert "coverage.csv" in prawnstock("trace", "results/torres_tiger/advice/summary.parquet")


WEEKLY = {
    "title": "Two fleets",
    "calendar": {"first_year": 2001, "periods_per_year": 52},
    "inputs": {"fleets": {"path": "fleets.csv", "covariates": {"a": "number", "b": "number"}}},
    "delay_difference": {"biology": plain.BIOLOGY, "driven_by": "effort"},
}


@pytest.mark.parametrize(
    "spoil",
    [
        lambda rows: rows.drop(index=60),
        lambda rows: rows.assign(a=rows["a"].where(rows.index != 60, -1)),
        lambda rows: rows.assign(b=rows["b"].where(rows.index != 60)),
    ],
    ids=["no row", "negative", "blank"],
)
def test_a_week_without_its_effort_is_refused_by_the_run_and_by_check(spoil, tmp_path):
    weeks = pd.MultiIndex.from_product([[2001, 2002], range(1, 53)], names=["year", "period"])
    write(
        tmp_path / "fleets.csv", spoil(weeks.to_frame(index=False).assign(catch_kg=900, a=20, b=5))
    )
    fault = "inputs.fleets lacks a catch or an effort of 0 or more for period 9 of 2002"
    with pytest.raises(InputError, match=fault):
        calculate(Fishery.model_validate(WEEKLY), tmp_path)
    (config := tmp_path / fishery_config("weekly")).parent.mkdir(parents=True)
    config.write_text(str(WEEKLY))
    assert fault in check_fishery("weekly", tmp_path).errors[0]
