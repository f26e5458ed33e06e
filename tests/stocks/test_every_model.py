"""What every stock model must do, alone and with each rule and review."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from prawnstock.engine.trust import distrusting
from prawnstock.errors import TrustError
from prawnstock.harvest.combinations import EXCLUDED, RULES
from prawnstock.stocks.assessment.conflicts import with_conflicts
from prawnstock.stocks.choice import MODELS
from support.every_model import TRUTHS, Study, fitted
from support.examples import example

# The size-structured model's fit takes too long for the quick tests.
EVERY = [pytest.param(n, marks=[pytest.mark.slow] * (n == "size_structured")) for n in MODELS]


@cache
def stock_of(section):
    model, assessment = fitted(section)
    return model.stock(assessment)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return cache(lambda section: Study(section, tmp_path_factory.mktemp(section)))


@pytest.mark.parametrize("section", EVERY)
def test_a_stock_has_a_past_and_reference_points_in_each_draw(section):
    stock, series = stock_of(section), fitted(section)[0].series
    assert stock.biomass_t.shape == stock.f.shape == (len(stock), series.years.size)
    assert (stock.years == series.years).all()
    assert bool(stock.species) == (section == "size_structured")
    msy, b_msy, f_msy, b_0 = np.median(stock.points, axis=1)
    assert 0 < b_msy < b_0
    assert 0 < f_msy < stock.dynamics.highest_f
    assert 0.3 < msy / series.catch_t.sum(axis=1).max() < 3
    assert (stock.take([3, 3]).biomass_t == stock.biomass_t[3]).all()


@pytest.mark.parametrize("section", EVERY)
def test_fmsy_gives_the_largest_lasting_catch_and_no_fishing_gives_b0(section):
    stock = stock_of(section).take([0] * 4)
    msy, b_msy, f_msy, b_0 = (point[0] for point in stock.points)
    settled = stock.project(f_msy * np.array([0, 0.85, 1, 1.15]), 150)
    assert settled.biomass_t[[0, 2], -1] == pytest.approx([b_0, b_msy], rel=5e-3)
    assert settled.catch_t[[0, 2], -1] == pytest.approx([0, msy], rel=5e-3)
    assert settled.catch_t[:, -1].argmax() == 2


@pytest.mark.parametrize("section", EVERY)
def test_a_projection_under_catch_or_effort_takes_what_it_is_given(section):
    stock = stock_of(section).take([0, 1, 2, 3])
    by_f = stock.project(0.5 * stock.points.f_msy, 1, shocks=0.7)
    for by in ("catch_t", "effort")[: 1 + fitted(section)[0].series.has_effort]:
        again = stock.project(getattr(by_f, by)[:, 0], 1, by, 0.7)
        assert again.f == pytest.approx(by_f.f, rel=1e-6)
    greedy = stock.project(1e12, 2, "catch_t")
    assert greedy.f == pytest.approx(stock.dynamics.highest_f)
    assert (greedy.biomass_t > 0).all()


@pytest.mark.parametrize("section", EVERY)
def test_a_good_year_leaves_more_than_a_poor_one(section):
    good, poor = (
        stock_of(section).take([0] * 4).project(0.1, 3, shocks=[[1], [-1]] * 2).biomass_t[:2]
    )
    assert good[-1] > poor[-1]


@pytest.mark.parametrize("section", TRUTHS)
def test_simulated_data_have_the_real_design_and_their_truth_takes_their_catch(section):
    model, assessment = fitted(section)
    (series, truth), (other, _) = (
        model.simulate(assessment, np.random.default_rng(seed)) for seed in (1, 2)
    )
    assert (len(truth), series.catch_t.shape) == (1, model.series.catch_t.shape)
    for real, own, another in zip(model.series.indices, series.indices, other.indices, strict=True):
        assert (own.name, list(own.year)) == (real.name, list(real.year))
        assert (own.value != another.value).all()
    f, shock = 0.5 * truth.points.f_msy, np.ones(1)
    (records,) = truth.dynamics.records(f, shock, series.years[-1] + 1, np.random.default_rng(0))
    assert records.catch_t.sum() == pytest.approx(truth.advance(f, "f", shock)[1].catch_t.item())
    model.with_series(series.followed_by(records)).design()


@pytest.mark.parametrize("section", TRUTHS)
def test_an_index_that_the_fit_gives_up_on_has_a_caution_and_sound_ones_have_none(section):
    def drifts(assessment):
        return [m for m in with_conflicts(assessment)["notes"]["message"] if "-fold against" in m]

    model, assessment = fitted(section)
    assert not drifts(assessment)
    first, survey = model.series.indices
    fall = 0.12 ** ((survey.year - survey.year[0]) / np.ptp(survey.year))
    series = replace(model.series, indices=(first, replace(survey, value=fall * survey.value)))
    assert any(
        f'"{survey.name}" falls' in m or " rises" in m
        for m in drifts(model.with_series(series).assess())
    )


def settings_of(key, study):
    years, days = study.model.series.years.tolist(), 2 * np.nansum(study.model.series.boat_days)
    (study.folder / "mine.py").write_text("def half(situation):\n    return 0.5\n")
    return {
        "advice": {"advice": {}},
        "advice.reference_years": {
            key: {"first": years[-10], "last": years[-5]},
            "advice.target_from": "reference_years",
        },
        "advice.percentile": {key: 20},
        "advice.max_change": {key: 0.01},
        "advice.function": {key: "mine.py:half"},
        "triggers": {key: {"max_tae": days or 1}},
    }[key]


# tests/harvest/economics takes the size-structured model to the bio-economic optimum.
@pytest.mark.parametrize("key", [rule.key for rule in RULES if rule.key != "bio_economics"])
@pytest.mark.parametrize("section", EVERY)
def test_each_model_reaches_advice_by_each_rule(study, section, key):
    own = study(section)
    if reason := EXCLUDED.get((section, key)):
        with pytest.raises(ValueError, match=reason):
            own.fishery(settings_of(key, own))
        return
    tables, series = own.run(settings_of(key, own)), own.model.series
    summary, stock = tables["advice/summary"].set_index("quantity"), stock_of(section)
    value, status = summary["value"], summary.loc["b_over_bmsy"]
    assert tables["advice/decision"]["status"].item() == "assessed"
    assert status["lower"] < status["value"] < status["upper"]
    assert status["level"] >= 0.9
    assert {"tac", "tae", "msy", "f_over_fmsy"} <= set(summary.index)
    taken = stock.advance(value["tae"] * series.fishing_power, "effort")[1].catch_t
    assert value["tac"] == pytest.approx(
        np.median(taken), rel=0.1 if "percentile" not in key else 0.3
    )

    def days_at(f):
        return np.median(stock.advance(f)[1].effort) / series.fishing_power

    plain = days_at(min(1, status["value"]) * stock.points.f_msy)
    if key == "advice":
        assert value["tae"] == pytest.approx(plain, rel=0.01)
    elif key == "advice.reference_years":
        b_mey, f = (past[:, -10:-4].mean(axis=1) for past in (stock.biomass_t, stock.f))
        assert value["b_mey"] == pytest.approx(np.median(b_mey), rel=0.01)
        assert value["tae"] == pytest.approx(days_at(min(1, status["value"]) * f), rel=0.01)
    elif key == "advice.percentile":
        assert value["tae"] < plain
    elif key == "advice.max_change":
        assert value["tae"] == pytest.approx(
            np.clip(plain, *series.boat_days[-1].sum() * np.array([0.99, 1.01])), rel=1e-3
        )
    elif key == "advice.function":
        assert value["tae"] == pytest.approx(days_at(0.5 * stock.points.f_msy), rel=0.01)
    else:
        cpue = (series.catch_t.sum(axis=1) / series.total_effort.sum(axis=1))[-5:].mean()
        assert value["tae"] == pytest.approx(value["msy"] / cpue)
    assert value["b_current"] == pytest.approx(np.median(stock.biomass_t[:, -1]), rel=0.02)


def test_a_sensitivity_cannot_bring_python_that_the_study_does_not_record(study):
    changes = {"advice": {}, "sensitivities": {"own": {"advice.function": "other.py:share"}}}
    with pytest.raises(ValueError, match=r"the file that advice\.function names"):
        study("biomass_dynamics").fishery(changes)


def test_a_function_is_not_run_for_an_auditor(study):
    own = study("biomass_dynamics")
    with distrusting(own.folder), pytest.raises(TrustError, match=r"mine\.py, in advice\.function"):
        own.run(settings_of("advice.function", own))


@pytest.mark.parametrize("section", [name for name in MODELS if name != "size_structured"])
def test_the_optimum_is_refused_without_sizes(study, section):
    assert (section, "bio_economics") in EXCLUDED
    economics = example("npf_tiger").plain()["bio_economics"]
    with pytest.raises(ValueError, match="size_structured"):
        study(section).fishery({"bio_economics": economics})


@pytest.mark.parametrize("section", EVERY)
def test_more_effort_catches_more_and_risks_more(study, section):
    table = study(section).run({"advice": {}, "uncertainty": {"draws": 200}}, "risk")[
        "risk/decision"
    ]
    assert table.loc[0, ["boat_days", "catch_t", "p_over_fmsy"]].tolist() == [0, 0, 0]
    assert table["catch_t"].is_monotonic_increasing
    assert table["p_above_bmsy_after"].is_monotonic_decreasing
    assert table["p_over_fmsy"].iloc[-1] > 0.8


@pytest.mark.slow
@pytest.mark.parametrize("section", MODELS)
def test_each_model_has_a_self_test(study, section):
    tables = study(section).run({"advice": {}, "self_test": {"replicates": 3}}, "self_test")
    trials = tables["self_test/replicates"]
    assert (trials["value"] / trials["truth"]).median() == pytest.approx(1, abs=0.35)


@pytest.mark.slow
@pytest.mark.parametrize("section", [n for n in MODELS if (n, "closed_loop") not in EXCLUDED])
def test_a_closed_loop_starts_from_the_advice_and_tracks_its_stock(study, section):
    tables = study(section).run(
        {"advice": {}, "closed_loop": {"years": 2, "replicates": 2}}, "loop"
    )
    years = tables["loop/years"]
    assert (years["estimate"] / years["b_over_bmsy"]).median() == pytest.approx(1, abs=0.35)
    advised = tables["advice/summary"].set_index("quantity").loc["tae", "value"]
    assert years.groupby("replicate")["boat_days"].first().tolist() == pytest.approx([advised] * 2)
