"""Harvest rules, projected in the operating models."""

import math

import jax
import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.errors import SettingsError
from prawnstock.review.mse.evaluation import BLOCK
from prawnstock.review.mse.performance import METRICS, summarise
from prawnstock.review.mse.projection import Plan, first_memory, fish_year, plan_with_known_biomass
from prawnstock.review.mse.rules import controls_of
from prawnstock.review.mse.settings import HarvestRule, MseSettings
from prawnstock.review.mse.world import Draws, draw
from support.evaluation import REDLEG, evaluation_of, plain_model
from support.examples import example
from support.plain_future import plain_future


@pytest.fixture(scope="module")
def tables(operating_models):
    return operating_models


def plain_statistics(future, om):
    spawners, catches = (np.array([year[key] for year in future]) for key in ("spawners", "catch"))
    before = [om["last_catch_t"], *catches[:-1]]
    rates = [(month, rate) for year in future for month, rate in year["rates"].items()]

    def mean(values):
        return np.mean(values) if len(values) else math.nan

    return [
        spawners.mean(),
        spawners[-1] / spawners[0],
        spawners[-1] / om["first_t"],
        catches.mean(),
        mean([year["value"] for year in future]),
        mean([abs(now - then) / then for now, then in zip(catches, before, strict=True) if then]),
        mean([year["days"] for year in future]),
        mean([rate for _, rate in rates]),
        mean([rate for month, rate in rates if month in (8, 9, 10)]),
        mean([year["closed"] for year in future]),
        mean(spawners < om["b_lim"]),
        mean(spawners >= om["b_msy"]),
        float(min(spawners) < om["b_lim"]),
    ]


EARLIER_READINGS = {
    "mse.hcr2_moves_effort": 1,
    "mse.operating.future_recruitment": "lognormal",
    "mse.operating.rain_acts_in": "dry_el_nino",
    "mse.operating.ages_at": "start",
}
FROM_JULY = {"mse.hcr2_moves_effort": 0.3, "mse.operating.recruitment_from_month": 7}


@pytest.mark.parametrize(
    ("changes", "readings"),
    [
        ({}, {}),
        (EARLIER_READINGS, {"moves": 1, "dry_only": True}),
        (FROM_JULY, {"moves": 0.3, "from_month": 7}),
    ],
    ids=["default", "earlier", "from_july"],
)
def test_every_model_rule_and_sensitivity_equals_a_plain_loop(tables, changes, readings):
    if changes:
        changes = changes | {
            "mse.operating.models": {"OM4": REDLEG.plain()["mse"]["operating"]["models"]["OM4"]}
        }
        fishery = example("jbg_redleg", changes)
        tables = calculate(fishery, BUNDLED, ["operating_models"], dict(tables))
    evaluation, resampled = evaluation_of(tables, changes), "dry_only" not in readings
    settings, pool, prices = (
        evaluation.settings,
        evaluation.pool,
        list(tables["ingest/prices"]["price_per_kg"]),
    )
    world, draws = (
        evaluation.world(settings.all_sensitivities),
        draw(range(BLOCK), len(pool), settings),
    )
    cases = [
        (case, plain_model(tables, model, resampled) | readings)
        for case in settings.all_sensitivities
        for model in evaluation.weights
    ]
    for name, rule in evaluation.rules.items():
        ours = evaluation.project(world, rule)[0]
        for replicate in (0, 7, 199):
            normals = list(zip(*(series[:, replicate] for series in draws[:3]), strict=True))
            drawn = pool.iloc[draws.climate[:, replicate]]
            climate = list(
                zip(drawn["soi"], drawn["rainfall_mm"] / drawn["median_mm"], strict=True)
            )
            expected = [
                plain_statistics(plain_future(om, name, case, 20, normals, climate, prices), om)
                for case, om in cases
            ]
            np.testing.assert_allclose(ours[:, :, replicate].T, expected, rtol=1e-8, err_msg=name)


@pytest.fixture(scope="module")
def one_model(tables):
    evaluation = evaluation_of(tables)
    return evaluation, jax.tree.map(
        lambda part: part[..., :1] if part.ndim == 3 and part.shape[-1] > 1 else part[..., :1, :],
        evaluation.base_world,
    )


@pytest.mark.parametrize(
    ("rule", "status", "share"),
    [
        ("HCR1", (0.49, 0.49), 0),
        ("HCR1", (0.49, 0.5), 1),
        ("HCR1", (0.51, 0.3), 1),
        ("HCR5", (0.59, 0.55), 0),
        ("HCR5", (0.61, 0.55), 1),
        ("HCR2_hockey_stick", (0.3, 1.4), 1),
        ("HCR2_hockey_stick", (0.3, 0.8), 0.8),
        ("HCR2_hockey_stick", (0.9, 0.4), 0.5),
        ("HCR2_hockey_stick", (0.4, 0.4), 0),
    ],
)
def test_each_biomass_trigger_is_as_worked_by_hand(one_model, rule, status, share):
    evaluation, world = one_model
    memory = first_memory(world, 1)._replace(recent_t=np.reshape(status, (2, 1, 1)) * world.b_msy)
    plan = plan_with_known_biomass(
        world, controls_of(evaluation.rules[rule], evaluation.advised), memory
    )
    assert (plan.f / world.f_target).item() == pytest.approx(share)
    assert plan.closed.item() == (share == 0)


def days_by_month(one_model, rule, el_nino=False, rates_kg=None):
    """Of a plan for 100 days, spread evenly over April-June and August-September."""
    evaluation, world = one_model
    shares = np.isin(np.arange(1, 13), (4, 5, 6, 8, 9)).reshape(12, 1, 1) / 5
    # The stock is constant, and fishing is too light to dent it: availability sets the catch rate.
    stock = world.stock._replace(
        mass_g=np.ones((12, 1, 1)), survival=np.ones((1, 1)), alpha=np.zeros((1, 1))
    )
    world = world._replace(
        stock=stock,
        start=world.start._replace(survivors=np.full((1, 1), 1e9)),
        effort_shares=shares,
        availability=np.reshape(rates_kg or [900] * 12, (12, 1, 1)) / 1000,
        catchability=np.full((1, 1), 1e-9),
        fishing_power=np.ones((1, 1)),
    )
    plan, luck = (
        Plan(np.full((1, 1), 100e-9), False, 0.0),
        Draws(*np.zeros((3, 1)), np.zeros(1, int)),
    )
    controls = controls_of(
        evaluation.settings.rule(rule) if isinstance(rule, str) else rule, evaluation.advised
    )
    days = jax.jit(fish_year)(
        world,
        evaluation.conditions,
        controls,
        first_memory(world, 1),
        plan,
        luck,
        0,
        np.array([el_nino]),
        np.ones((12, 1, 1)),
    )[2][1]
    return [round(float(days[month - 1, 0, 0]), 3) for month in (4, 5, 6, 8, 9)]


def test_each_closure_trigger_and_limit_is_as_worked_by_hand(one_model):
    assert days_by_month(one_model, "HCR1", el_nino=True) == [20, 20, 20, 20, 20]
    assert days_by_month(one_model, "HCR2") == [0, 0, 0, 20, 20]
    for share, days in [(True, 50), (False, 20), (0.5, 35)]:
        rule = HarvestRule(closed_months=[4, 5, 6], moves_effort=share)
        assert days_by_month(one_model, rule) == [0, 0, 0, days, days]
    assert days_by_month(one_model, "HCR3") == [20, 20, 20, 20, 20]
    assert days_by_month(one_model, "HCR3", el_nino=True) == [0, 0, 0, 20, 20]
    low_april, low_august = (
        [0, 0, 0, 499, 900, 900, 0, 501, 900, 0, 0, 0],
        [0, 0, 0, 900, 900, 499, 0, 499, 900, 0, 0, 0],
    )
    assert days_by_month(one_model, "HCR4", rates_kg=low_april) == [20, 0, 0, 20, 20]
    assert days_by_month(one_model, "HCR4", rates_kg=low_august) == [20, 20, 20, 20, 0]
    assert days_by_month(
        one_model, HarvestRule(closed_months=[4], moves_effort=False, max_boat_days=60)
    ) == [0, 15, 15, 15, 15]


def test_pooling_and_monte_carlo_errors_are_as_worked_by_hand():
    found = summarise(np.array([[0.0, 2, 4, 6], [4, 6, 8, 10]]), np.array([3.0, 1]))
    # Each replicate's weighted mean is 1, 3, 5 or 7.
    assert (found["value"], found["se"]) == pytest.approx((4, np.std([1, 3, 5, 7], ddof=1) / 2))
    assert (found["p05"], found["median"], found["p95"]) == (0, 4, 10)


@pytest.fixture(scope="module")
def whole(tables):
    evaluation = evaluation_of(tables)
    return evaluation.merge([evaluation.part()])


def test_results_are_the_same_however_split_and_whatever_rules_are_added(tables, whole, tmp_path):
    (tmp_path / "mine.py").write_text(
        "def stick(now):\n    return 0.5 if now.b_over_bmsy < 0.5 else min(1, now.b_over_bmsy)\n"
        "def el_nino(now):\n    return [0 if now.soi < -7 and 4 <= m <= 6 else 1 for m in "
        "range(1, 13)]\n"
    )
    own = {
        "stick": {"extends": "HCR2", "function": "mine.py:stick"},
        "el_nino": {"function": "mine.py:el_nino"},
    }
    evaluation = evaluation_of(tables, {"mse.rules": own}, tmp_path)
    split = evaluation.merge([evaluation.part(i, 3) for i in range(3)])
    for name in ("performance", "courses"):
        pd.testing.assert_frame_equal(
            split[name].head(len(whole[name])), whole[name], check_exact=True
        )
    values = split["performance"].groupby("rule")["value"]
    for mine, theirs in (("stick", "HCR2_hockey_stick"), ("el_nino", "HCR3")):
        np.testing.assert_allclose(values.get_group(mine), values.get_group(theirs), rtol=1e-9)


def test_the_table_has_its_promised_names_and_the_findings_that_hold(whole):
    pooled = (
        whole["performance"]
        .query("operating_model == 'all'")
        .set_index(["metric", "sensitivity", "rule"])["value"]
        .sort_index()
    )
    assert set(pooled.index.levels[0]) == {*METRICS, "meets_policy"}
    assert pooled["p_closure", "base", "HCR5"] > pooled["p_closure", "base", "HCR1"]
    assert (pooled["p_below_blim", "S2"] > pooled["p_below_blim", "base"]).all()
    assert list(pooled["meets_policy"]) == list(pooled["p_below_blim"] <= 0.1)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("def effort(now): return 1 / 0", "ZeroDivisionError.*year=1"),
        ("def effort(now): return [1, 1]", "one number or twelve"),
        ("def effort(now): return None", "no factor of 0 or more"),
        ("def other(now): return 1", 'no function "effort"'),
        ("def effort(now) return 1", "cannot be loaded.*SyntaxError"),
    ],
)
def test_a_bad_function_says_why(tables, tmp_path, code, message):
    (tmp_path / "mine.py").write_text(code)
    with pytest.raises(SettingsError, match=message):
        evaluation_of(
            tables,
            {"mse.standard_rules": [], "mse.rules": {"mine": {"function": "mine.py:effort"}}},
            tmp_path,
        ).part()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"standard_rules": ["HCR9"]}, 'no rule "HCR9"'),
        ({"rules": {"HCR1": {}}}, "built in"),
        ({"weights": {"OM7": 2}}, 'no operating model "OM7"'),
        ({"rules": {"mine": {"moves_effort": 50}}}, "less than or equal to 1"),
        ({"seasons": [(4, 8), (7, 12)]}, "without overlap"),
    ],
)
def test_bad_settings_say_why(settings, message):
    with pytest.raises(ValueError, match=message):
        MseSettings(**{"seasons": [(4, 6)]} | settings)


def test_a_rule_may_set_an_inherited_value_back_to_its_default():
    rules = {"off": {"extends": "HCR4", "trigger_kg_per_day": 0}, "on": {"extends": "HCR4"}}
    stored = example("jbg_redleg", {"mse.rules": rules}).plain()["mse"]
    settings = MseSettings.model_validate(stored)
    assert [settings.rule(name).trigger_kg_per_day for name in rules] == [0, 500]
