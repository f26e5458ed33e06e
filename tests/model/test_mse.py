import calendar
import math

import jax
import numpy as np
import pandas as pd
import pytest

from prawnstock.errors import SettingsError
from prawnstock.layout import BUNDLED
from prawnstock.models.equilibrium import mass_g
from prawnstock.mse.climate import climate_terms
from prawnstock.mse.evaluation import BLOCK
from prawnstock.mse.months import monthly_biology
from prawnstock.mse.performance import METRICS, summarise
from prawnstock.mse.projection import Plan, first_memory, fish_year, plan_with_known_biomass
from prawnstock.mse.rules import controls_of
from prawnstock.mse.world import Draws, draw
from prawnstock.pipeline import calculate
from prawnstock.reporting.figures.mse import disclosed_cpue, operating_cpue
from prawnstock.reporting.results import Results
from prawnstock.settings.mse import HarvestRule, MseSettings, OperatingModel, OperatingSettings
from support.evaluation import REDLEG, evaluation_of
from support.examples import example
from support.plain_future import plain_future


@pytest.fixture(scope="module")
def tables(redleg):
    return calculate(REDLEG, BUNDLED, ["operating_models"], dict(redleg))


def plain_model(tables, name, resampled=True):
    fit, state = (
        tables[f"operating_models/{table}"].query(f"model == '{name}'")
        for table in ("fits", "state")
    )
    values = {
        quantity: list(rows) if len(rows) > 1 else rows.item()
        for quantity, rows in state.groupby("quantity")["value"]
    }
    biomass = list(tables["operating_models/biomass"].query("model == @name")["spawning_biomass_t"])
    if resampled:
        past = tables["operating_models/recruitment"].query("model == @name")
        values["past"] = list(zip(past["deviation"], past["climate"], strict=True))
    return (
        values
        | fit.iloc[0].to_dict()
        | {
            "recent_t": biomass[-2:],
            "first_t": biomass[0],
            "sigma_r": fit["recruitment_sigma"].item(),
        }
    )


def test_each_model_has_its_own_levels_and_a_target_that_holds_it_there(tables):
    fits = tables["operating_models/fits"].set_index("model")
    assert list(fits["failure"]) == [""] * 6
    assert list(fits["parameters"] - fits["parameters"].min()) == [0, 1, 1, 1, 0, 0]
    for name, fit in fits.iterrows():
        since_2000 = (
            tables["operating_models/biomass"]
            .query("model == @name and year >= 2000")["spawning_biomass_t"]
            .mean()
        )
        assert list(fit[["b_mey", "b_msy", "b_lim"]]) == pytest.approx(
            [since_2000, since_2000 / 1.2, since_2000 / 2.4]
        )
        om = plain_model(tables, name)
        om["steady"] = np.mean([math.exp(d + c - om["sigma_r"] ** 2 / 2) for d, c in om["past"]])
        assert plain_future(om, years=200)[-1]["spawners"] == pytest.approx(since_2000)


@pytest.mark.parametrize(("assessed", "own"), [(0.6, 0.4), (0.36, 0.28)])
def test_om5_is_the_less_resilient_model_on_either_scale_of_steepness(assessed, own):
    models = OperatingSettings().models
    assert [model.steepness_beside(assessed) for model in models.values()] == [
        *[assessed] * 4,
        own,
        assessed,
    ]


def test_a_quarters_months_have_its_mass_and_its_spawning():
    def by_quarter(**settings):
        biology = monthly_biology(REDLEG.biology, OperatingModel(), OperatingSettings(**settings))
        return biology, mass_g(biology).reshape(4, 3)

    biology, mass = by_quarter()
    # Born on 1 October, a prawn is 107 days old in the middle of January.
    assert biology.growth.age_days[0] == pytest.approx(107, abs=0.5)
    assert mass.mean(axis=1) == pytest.approx(mass_g(REDLEG.biology), rel=0.02)
    assert np.reshape(biology.spawning, (4, 3)).sum(axis=1) == pytest.approx(
        [0.5, 0.0833, 0.0833, 1]
    )
    assert by_quarter(ages_at="start")[1][:, 0] == pytest.approx(mass_g(REDLEG.biology))


def test_rain_acts_in_every_el_nino_year_unless_it_is_kept_to_dry_ones():
    climate = pd.DataFrame(
        {"phase": [-1, -1, -1, 0, 1], "rainfall_mm": [150, 450, np.nan, 150, 150], "median_mm": 300}
    )
    kind = "soi_and_rain_on_recruitment"
    assert list(climate_terms(kind, climate)[0]) == [-1.5, -0.5, 0, 0, 0]
    assert list(climate_terms(kind, climate, dry_only=True)[0]) == [-1.5, 0, 0, 0, 0]


def test_a_fixed_climate_effect_is_kept_and_not_counted(tables):
    models = {"OM2": {"climate": "soi_on_recruitment", "climate_effect": 0.79}}
    fishery = example("jbg_redleg", {"mse.operating.models": models})
    fixed = calculate(fishery, BUNDLED, ["operating_models"], dict(tables))
    effect = fixed["operating_models/parameters"].set_index("name").loc["environment"]
    assert effect["estimate"] == 0.79 and np.isnan(effect["se"])
    assert set(fixed["operating_models/recruitment"]["climate"]) == {-0.79, 0, 0.79}
    free, held = tables["operating_models/fits"].iloc[1], fixed["operating_models/fits"].iloc[0]
    assert held["parameters"] == free["parameters"] - 1
    assert held["objective"] > free["objective"]


def test_the_likelihoods_parts_follow_from_the_stored_cpue_and_deviations(tables):
    observed = tables["cpue/monthly"].merge(tables["power/series"][["year", "fishing_power"]])
    parts = tables["operating_models/objective"].set_index(["model", "component"])["value"]
    for fit in tables["operating_models/fits"].itertuples():
        own = (
            tables["operating_models/cpue"].query("model == @fit.model and fitted").merge(observed)
        )
        residuals = np.log(own["nominal"] / own["fishing_power"] / own["predicted"])
        sigma = max(0.25, math.sqrt((residuals**2).mean()))
        past = tables["operating_models/recruitment"].query("model == @fit.model")["deviation"]
        assert own["boat_days"].min() >= 5
        assert list(parts[fit.model][["cpue", "recruitment"]]) == pytest.approx(
            [
                (math.log(sigma) + residuals**2 / (2 * sigma**2)).sum(),
                (past**2).sum() / (2 * fit.recruitment_sigma**2),
            ]
        )


def test_the_figure_of_cpue_shows_no_month_of_a_quarter_that_has_a_small_one(tables):
    fishery = example("jbg_redleg", {"confidentiality.min_boat_days": 20})
    given = calculate(fishery, BUNDLED, ["disclosure"], dict(tables))
    results = Results(given, {"calendar": fishery.calendar}, {}, None)
    months = tables["cpue/monthly"].merge(tables["power/series"][["year", "fishing_power"]])
    smallest = months.groupby(["year", (months["month"] - 1) // 3])["boat_days"].transform("min")
    safe = months[smallest >= 20]
    assert (months["boat_days"] >= 5).sum() > len(safe) > 100
    drawn = {
        (axes.get_title(), year): value
        for axes in operating_cpue(results).axes
        for line in axes.lines
        if line.get_label() == "Observed"
        for year, value in line.get_xydata()
    }
    assert drawn == pytest.approx(
        {
            (calendar.month_name[m.month], m.year): m.nominal / m.fishing_power
            for m in safe.itertuples()
        }
    )


def test_a_study_of_monthly_totals_shows_no_withheld_month_either():
    cells = {"year": 2000, "month": [4, 5, 6]}
    given = {
        "operating_models/cpue": pd.DataFrame(cells | {"fitted": [True, True, False]}),
        "disclosure/monthly": pd.DataFrame(),
        "disclosure/periods": pd.DataFrame(
            {"year": 2000, "period": [4, 5, 6], "catch_t": [8, None, 3], "boat_days": [10, None, 4]}
        ),
        "power/series": pd.DataFrame({"year": [2000], "fishing_power": 2.0}),
    }
    monthly = REDLEG.calendar.model_copy(update={"periods_per_year": 12})
    shown = disclosed_cpue(Results(given, {"calendar": monthly}, {}, None))
    assert shown.to_dict("records") == [{"year": 2000, "month": 4, "observed": 0.4}]


@pytest.mark.parametrize(("model", "size"), [("OM2", 0.5), ("OM3", -0.6)])
def test_a_climate_effect_is_recovered_from_a_plain_history(tables, model, size):
    """The history has no other recruitment deviations, so σR is set small."""
    om, rng = (
        plain_model(tables, model) | {"environment": size, "availability": [1.0] * 12},
        np.random.default_rng(0),
    )
    unfished = plain_future(om | {"f_target": 0}, years=60)[-1]["spawners"]
    om |= {"survivors": om["survivors"] * unfished / om["recent_t"][-1], "b_msy": 0}
    soi = rng.normal(0, 10, 42) * (np.arange(42) > 3)
    future = plain_future(om, years=42, climate=[(value, 1) for value in soi])
    power = om["fishing_power"] + 1.5 * np.arange(1, 43) / 42
    rows = [
        (1980 + y, month, year["catch"] / len(year["rates"]), 50.0, rate * rng.lognormal(0, 0.1))
        for y, year in enumerate(future)
        for month, rate in year["rates"].items()
    ]
    given = tables | {
        "cpue/monthly": pd.DataFrame(
            rows, columns=["year", "month", "catch_t", "boat_days", "nominal"]
        ),
        "power/series": tables["power/series"].assign(fishing_power=power),
        "ingest/soi": pd.DataFrame({"year": range(1980, 2022), "month": 1, "soi": soi}),
    }
    spec = REDLEG.mse.operating.models[model].model_dump() | {"recruitment_sigma": 0.1}
    changes = {
        "mse.operating.models": {model: spec},
        "assessment.availability": [{"from_year": 1980, "values": [1, "a", 1, "b"]}],
    }
    fitted = calculate(example("jbg_redleg", changes), BUNDLED, ["operating_models"], given)[
        "operating_models/parameters"
    ]
    effect = fitted.set_index("name").loc["environment"]
    assert abs(effect["estimate"] - size) < 3 * effect["se"] < 0.25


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
