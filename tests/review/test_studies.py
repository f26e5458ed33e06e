"""Sensitivities and the low-data study."""

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.review.low_data.refits import partial_cpue, thresholds
from prawnstock.review.low_data.settings import LowDataSettings
from prawnstock.review.sensitivities.cases import run_sensitivities
from prawnstock.stocks.production.fitting import assess
from support.examples import REFITTED, example, headline

CASES = {
    "steeper": {"biology.steepness": 0.7},
    "strict": {"sufficiency.min_days_period": 50},
    "nominal": {"power.applied": False},
    "hopeless": {"assessment.estimation": {"method": "penalised", "max_iterations": 2}},
}


def test_each_case_equals_a_whole_study_and_adding_one_fits_only_that_one(redleg, tmp_path):
    told = []
    summary = run_sensitivities(
        example("jbg_redleg", {"sensitivities": CASES}), redleg, tmp_path, told.append
    )["summary"]
    summary = summary.set_index("case")
    assert told == [f"fitted {name}" for name in CASES]
    for name in ("strict", "nominal"):
        stages = ["sufficiency", "split", "power", "cpue", "assessment", "advice"]
        alone = calculate(example("jbg_redleg", CASES[name]), BUNDLED, stages, dict(redleg))
        assert summary.loc[name, "tae"] == pytest.approx(headline(alone)["tae"])
        assert summary.loc[name, "aic"] == pytest.approx(
            2 * alone["assessment/fit"]["objective"].item() + 2 * 51
        )
    assert list(alone["cpue/index"]["standardised"].dropna()) == list(
        alone["cpue/index"]["nominal"].dropna()
    )
    assert list(summary.index[summary["comparable"]]) == ["base", "steeper"]
    assert "did not converge" in summary.loc["hopeless", "failure"]
    assert np.isnan(summary.loc["hopeless", "tae"])

    told.clear()
    more = {"sensitivities": CASES | {"milder": {"biology.steepness": 0.5}}}
    again = run_sensitivities(example("jbg_redleg", more), redleg, tmp_path, told.append)["summary"]
    assert told == ["fitted milder"]
    pd.testing.assert_frame_equal(again.set_index("case").drop("milder"), summary)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"biology.steepnes": 0.7}, 'sensitivities.mine.*Did you mean "steepness"'),
        ({"biology.steepness": 7}, "sensitivities.mine, biology.steepness: .*less than 1"),
        ({"biolgy.steepness": 0.7}, 'Did you mean "biology"'),
        ({"inputs.logbook": "other.csv"}, "cannot be changed"),
        ({"assessment.availability.9.values": [1]}, "is not a setting"),
    ],
)
def test_a_bad_case_says_why(changes, message):
    with pytest.raises(ValueError, match=message):
        example("jbg_redleg", {"sensitivities": {"mine": changes}})


def test_partial_cpue_is_as_worked_by_hand():
    dates = pd.to_datetime(["2020-08-01", "2020-08-07", "2020-08-08", "2020-08-29"])
    table = partial_cpue(
        pd.DataFrame({"year": 2020, "date": dates, "target_kg": [900, 700, 200, 200]})
    )
    assert table[["week", "boat_days", "cpue", "error"]].to_numpy() == pytest.approx(
        np.array([[1, 2, 0.8, 0.6], [2, 3, 0.6, 0.2], [5, 4, 0.5, 0]])
    )


def test_the_threshold_is_the_smallest_from_which_all_are_accurate():
    errors = {20: [0.05, 0.02], 40: [0.01, np.nan], 60: [-0.1, 0.03], 80: [0.0, 0.01]}
    refits = pd.DataFrame(
        [("thinned", size, e) for size, es in errors.items() for e in es],
        columns=["trial", "size", "error"],
    )
    table = thresholds(refits, LowDataSettings(min_years=2))
    assert list(table["enough"]) == [False, False, True, True]
    assert not thresholds(refits, LowDataSettings())["enough"].any()
    assert list(table["failed"]) == [0, 1, 0, 0]


# By random_effects the trials hold K, σ and σR. That may cost a tenth of the acceptable error.
@pytest.mark.parametrize(("method", "gap_allowed"), [("penalised", 1e-6), ("random_effects", 0.01)])
def test_a_thinned_year_and_a_gap_equal_assessments_of_such_data(redleg, method, gap_allowed):
    trials = {"years": {"first": 2014, "last": 2014}, "boat_days": [30]}
    fishery = example("jbg_redleg", {"low_data": trials, "assessment.estimation.method": method})
    refits = calculate(fishery, BUNDLED, ["low_data"], dict(redleg))["low_data/refits"].set_index(
        ["trial", "size"]
    )
    index = redleg["cpue/index"].query("year <= 2014").copy()
    index.loc[(index["year"] == 2014) & (index["period"] < 3), "cpue_used"] = False

    def status(index):
        periods = redleg["sufficiency/periods"].query("year <= 2014")
        biomass = assess(index, periods, fishery.biology, fishery.assessment)[
            "trajectory"
        ].set_index("year")["spawning_biomass_t"]
        return biomass[2014] / biomass.loc[1999:2010].mean()

    first = redleg["split/catch"].query("in_region and year == 2014 and period == 3").head(30)
    thinned = index.copy()
    thinned.loc[thinned.index[-2], "standardised"] = (
        first["target_kg"].mean() / 1000 / index["fishing_power"].iloc[-1]
    )
    thinned.loc[thinned.index[-1], "cpue_used"] = False
    gap = index.assign(cpue_used=index["cpue_used"] & ~index["year"].isin([2012, 2013]))
    assert list(refits.loc[[("thinned", 30), ("gap", 2)], "error"]) == pytest.approx(
        [status(i) / status(index) - 1 for i in (thinned, gap)], abs=gap_allowed
    )


def test_a_fixed_catchability_keeps_its_meaning_or_the_case_is_refused(refitted):
    cases = {"hyperstable": {"assessment.hyperstability": 0.8}, "nominal": {"power.applied": False}}
    cases["same_day"] = {"power.applied": True}
    fishery = example("jbg_published", REFITTED | {"sensitivities": cases})
    summary = run_sensitivities(fishery, refitted)["summary"]
    assert summary["b_current"][1] == pytest.approx(summary["b_current"][0], rel=0.2)
    assert "needs its own assessment.catchability" in summary["failure"][2]
    assert summary["tae"][3] == pytest.approx(summary["tae"][0])
