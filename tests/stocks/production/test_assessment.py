import math
from dataclasses import dataclass

import jax
import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.errors import FitError, SettingsError
from prawnstock.numerics import estimation
from prawnstock.numerics.estimation.optimise import hessian, value_and_gradient
from prawnstock.stocks.production.fitting import assess
from prawnstock.stocks.production.problem import build_problem
from support import plain_model
from support.examples import AS_PUBLISHED, REFITTED, example, headline

REDLEG = example("jbg_redleg", AS_PUBLISHED)
YEARS = range(1980, 2022)
LETTERS = [0.64, 0.80, 0.66, 0.78, 0.58, 0.97]
DEVIATIONS = np.random.default_rng(3).normal(0.3, 0.3, 41)
X = np.array([math.log(6000), *np.log(LETTERS), *DEVIATIONS])


@pytest.fixture(scope="module")
def model(redleg):
    return build_problem(redleg["cpue/index"], REDLEG.biology, REDLEG.assessment).model


def refit(tables, changes=None, name="jbg_redleg", **replaced):
    tables = tables | {key.replace("__", "/"): table for key, table in replaced.items()}
    changes = AS_PUBLISHED | REFITTED | (changes or {})
    return calculate(example(name, changes), BUNDLED, ["assessment", "advice"], tables)


def test_objective_q_and_sigma_equal_a_plain_loop(redleg, model):
    stock, ratios = plain_model.PlainStock(6000), []
    for year, deviation in zip(YEARS, [None, *DEVIATIONS], strict=True):
        rows = redleg["cpue/index"].query("year == @year")
        _, available, _ = stock.year(
            plain_model.availability(year, *LETTERS), deviation, list(rows["catch_t"])
        )
        ratios += [
            math.log(r.standardised / available[r.period - 1])
            for r in rows.itertuples()
            if r.cpue_used
        ]
    log_q = sum(ratios) / len(ratios)
    sigma = math.sqrt(sum((ratio - log_q) ** 2 for ratio in ratios) / len(ratios))
    cpue = sum(math.log(sigma) + (ratio - log_q) ** 2 / (2 * sigma**2) for ratio in ratios)

    expected = {"cpue": cpue, "recruitment": sum(DEVIATIONS**2) / (2 * 0.8**2), "floor": 0}
    assert {name: float(part) for name, part in model.objective(X).items()} == pytest.approx(
        expected, rel=1e-9
    )
    assert model.derived(X)["catchability"] == pytest.approx(math.exp(log_q), rel=1e-9)
    assert model.derived(X)["observation_sigma"] == pytest.approx(sigma, rel=1e-9)


def test_annual_catch_is_predicted_as_q_theta_effort_biomass(published):
    index, estimate = (
        published["cpue/index"],
        published["assessment/parameters"].set_index("name")["estimate"],
    )
    stock, residuals = plain_model.PlainStock(estimate["k_t"]), []
    for year in YEARS:
        rows = index.query("year == @year")
        _, available, _ = stock.year(
            plain_model.availability(year, *LETTERS),
            estimate.get(f"deviation_{year}"),
            list(rows["catch_t"]),
        )
        if year >= 2007:
            predicted = 2.4e-4 * sum(rows["fishing_power"] * rows["boat_days"] * available)
            residuals.append(math.log(rows["catch_t"].sum() / predicted))
    assert list(published["assessment/observations"]["residual"]) == pytest.approx(
        residuals, abs=1e-9
    )


def test_catch_in_a_closed_period_is_removed_but_is_not_in_the_annual_observation(published):
    study, index = example("jbg_published"), published["cpue/index"]
    more = index.assign(catch_t=index["catch_t"] + 50 * (index["period"] == 1))
    rest = study.biology, study.assessment, published["ingest/recruitment_priors"]
    plain, added = (build_problem(own, *rest).model for own in (index, more))
    np.testing.assert_array_equal(added.observed, plain.observed)
    assert added.catch_t.sum() - plain.catch_t.sum() == pytest.approx(50 * 42)


@pytest.mark.parametrize("k_t", [6000, 2500], ids=["clear of the floor", "on the floor"])
def test_gradient_and_hessian_match_finite_differences(model, k_t):
    x = np.append(math.log(k_t), X[1:])
    assert (model.objective(x)["floor"] > 0) == (k_t == 2500)
    h = 1e-6
    pairs = [
        (value_and_gradient(x + h * e, model), value_and_gradient(x - h * e, model))
        for e in np.eye(x.size)
    ]
    gradient, curvature = (
        np.array([(up[i] - down[i]) / (2 * h) for up, down in pairs]) for i in (0, 1)
    )
    np.testing.assert_allclose(
        value_and_gradient(x, model)[1], gradient, rtol=1e-5, atol=1e-7 * abs(gradient).max()
    )
    np.testing.assert_allclose(
        hessian(x, model), curvature, rtol=1e-4, atol=1e-7 * abs(curvature).max()
    )


def test_nearly_exact_data_give_back_the_truth(redleg):
    rng = np.random.default_rng(11)
    index, stock, truth, cpue = redleg["cpue/index"], plain_model.PlainStock(6000), [], []
    for year, deviation in zip(YEARS, [None, *DEVIATIONS], strict=True):
        catch = list(index.loc[index["year"] == year, "catch_t"])
        spawners, available, _ = stock.year(
            plain_model.availability(year, *LETTERS), deviation, catch
        )
        truth.append(spawners)
        cpue += list(2.4e-4 * np.array(available) * rng.lognormal(0, 0.005, 4))
    tables = assess(
        index.assign(standardised=cpue),
        redleg["sufficiency/periods"],
        REDLEG.biology,
        REDLEG.assessment,
    )
    assert list(tables["trajectory"]["spawning_biomass_t"]) == pytest.approx(truth, rel=0.05)
    assert list(tables["parameters"]["estimate"][1:7]) == pytest.approx(LETTERS, rel=0.03)


@pytest.mark.parametrize(("study", "changes"), [("redleg", {}), ("penalised", AS_PUBLISHED)])
def test_doubling_all_catches_doubles_biomass_and_leaves_the_tae_alone(study, changes, request):
    redleg, fishery = request.getfixturevalue(study), example("jbg_redleg", changes)
    logbook = redleg["ingest/logbook"]
    tables = redleg | {"ingest/logbook": logbook.assign(catch_kg=2 * logbook["catch_kg"])}
    doubled = calculate(
        fishery, BUNDLED, ["split", "power", "cpue", "assessment", "advice"], tables
    )
    biomass = [
        t["assessment/trajectory"][["spawning_biomass_t", "lower", "upper"]]
        for t in (redleg, doubled)
    ]
    np.testing.assert_allclose(biomass[1], 2 * biomass[0], rtol=1e-6)
    assert headline(doubled)["tae"] == pytest.approx(headline(redleg)["tae"], rel=1e-6)
    assert headline(doubled)["predicted_catch"] == pytest.approx(
        2 * headline(redleg)["predicted_catch"], rel=1e-6
    )


@pytest.mark.parametrize(("study", "extras"), [("redleg", 3), ("penalised", 0)])
def test_every_derived_quantity_lies_in_its_interval(study, extras, request):
    redleg = request.getfixturevalue(study)
    for name in ("assessment/derived", "advice/summary", "advice/series"):
        table = redleg[name]
        assert ((table["lower"] <= table["value"]) & (table["value"] <= table["upper"])).all()
    assert redleg["assessment/fit"]["parameters"].item() == 1 + 6 + 41 + extras


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"assessment.catchability": None}, "do not determine the scale"),
        (
            {"assessment.catchability": None, "assessment.observation_sigma": None},
            "did not converge",
        ),
        ({"assessment.estimation.max_iterations": 2}, "did not converge: its largest gradient"),
        ({"assessment.estimation.max_log_k_se": 0.01}, "standard error of ln K"),
    ],
)
def test_a_failed_fit_gives_no_advice(published, changes, message):
    tables = {name: table for name, table in published.items() if not name.startswith("advice/")}
    with pytest.raises(FitError, match=message):
        changes = AS_PUBLISHED | REFITTED | changes
        calculate(example("jbg_published", changes), BUNDLED, ["assessment", "advice"], tables)
    assert tables["assessment/fit"]["status"].item() == "failed"
    assert tables["assessment/trajectory"].empty
    assert "advice/summary" not in tables


def test_a_fit_on_the_floor_is_flagged(published):
    index = published["cpue/index"]
    huge = index["catch_t"].mask((index["year"] == 1997) & (index["period"] == 2), 3000)
    tables = refit(published, name="jbg_published", cpue__index=index.assign(catch_t=huge))
    assert not published["assessment/fit"]["leans_on_floor"].item()
    assert tables["assessment/fit"]["leans_on_floor"].item()
    assert "1997" in tables["assessment/notes"]["message"].item()


def test_cpue_in_a_closed_quarter_is_left_out_with_a_caution(redleg):
    index = redleg["cpue/index"].copy()
    closed = (index["year"] == 2008) & (index["period"] == 2)
    index.loc[closed, ["catch_t", "boat_days", "standardised", "cpue_used"]] = [
        20.0,
        25.0,
        0.35,
        True,
    ]
    tables = refit(redleg, cpue__index=index)
    assert len(tables["assessment/observations"]) == len(redleg["assessment/observations"])
    assert tables["assessment/notes"]["message"].str.contains("CPUE in 2008 Q2 is not fitted").any()


def test_an_availability_without_data_is_held_with_a_caution(redleg):
    index = redleg["cpue/index"]
    used = index["cpue_used"] & ~((index["year"] > 2010) & (index["period"] == 2))
    tables = refit(redleg, cpue__index=index.assign(cpue_used=used))
    assert (
        tables["assessment/parameters"].set_index("name").loc["availability_f", "treatment"]
        == "fixed"
    )
    assert tables["assessment/notes"]["message"].str.contains("availability f").any()


@jax.tree_util.register_dataclass
@dataclass
class Line:
    """Least squares with a known σ of 2, whose covariance is 4 (X'X)^-1."""

    design: np.ndarray
    y: np.ndarray

    def objective(self, x):
        return {"data": ((self.y - self.design @ x) ** 2).sum() / 8}

    def derived(self, x):
        return {"at_ten": x[0] + 10 * x[1]}


def test_estimator_and_delta_method_match_linear_regression():
    line = Line(np.column_stack([np.ones(5), np.arange(5.0)]), np.array([1.0, 3, 2, 6, 8]))
    wide = np.full(2, np.inf)
    fit = estimation.fit(
        line, estimation.Parameters(["a", "b"], np.zeros((1, 2)), -wide, wide, np.ones(2, bool))
    )
    at_ten = estimation.delta_method(Line.derived, line, fit.x, fit.covariance)["at_ten"]
    se = 2 * math.sqrt(1 / 5 + (10 - 2) ** 2 / 10)
    assert fit.x == pytest.approx([0.6, 1.7])
    assert at_ten.interval(0.9, "signed") == pytest.approx(
        (17.6 - 1.644854 * se, 17.6 + 1.644854 * se)
    )
    assert at_ten.interval(0.9, "log")[1] == pytest.approx(17.6 * math.exp(1.644854 * se / 17.6))
    assert at_ten.interval(0.9999, "natural")[0] == 0


def test_a_year_under_70_days_is_not_fitted(redleg):
    periods = redleg["sufficiency/periods"]
    tables = refit(
        redleg, sufficiency__periods=periods.assign(year_sufficient=periods["year"] < 2021)
    )
    assert tables["assessment/fit"]["status"].item() == "not_run"
    assert tables["assessment/parameters"].empty
    assert tables["advice/summary"].empty
    decision = pd.Series(tables["advice/decision"].iloc[0])
    assert (decision["year"], decision["status"]) == (2021, "not_assessed")
    assert "the second season is open in 2022" in decision["reason"]


def test_an_availability_that_only_the_last_year_informs_is_refused(redleg):
    with pytest.raises(
        SettingsError, match='"g" cannot be told apart from the recruitment of 2021'
    ):
        refit(redleg, {"assessment.availability.4.values": [0, 0, "g", 0.5]})


def test_a_mistyped_last_fishing_power_is_queried_at_every_stage(published):
    given = published["ingest/fishing_power"].replace(3.33, 0.333)
    stages = ["power", "cpue", "assessment", "advice"]
    tables = calculate(
        example("jbg_published", REFITTED),
        BUNDLED,
        stages,
        published | {"ingest/fishing_power": given},
    )
    for stage, words in [
        ("power", "jumps by over 25% in 2021"),
        ("assessment", "far above"),
        ("advice", "more than the fleet"),
    ]:
        assert tables[f"{stage}/notes"]["message"].str.contains(words).any()
    sound = pd.concat(published[f"{stage}/notes"] for stage in ("power", "assessment", "advice"))
    (only,) = sound.query("level == 'caution'")["message"]
    assert "23% more recruits" in only


def test_an_index_of_pure_noise_gives_no_scale(redleg):
    index, fishery = redleg["cpue/index"], example("jbg_redleg")
    for seed in range(8):
        noise = np.random.default_rng(seed).lognormal(-1, 0.29, len(index))
        tables = assess(
            index.assign(standardised=noise),
            redleg["sufficiency/periods"],
            fishery.biology,
            fishery.assessment,
        )
        assert "a boundless one fits about as well" in tables["fit"]["reason"].item()


def test_a_last_season_that_caught_nothing_gives_no_advice(redleg):
    index = redleg["cpue/index"].copy()
    index.loc[index["year"] == 2021, ["catch_t", "standardised"]] = 0.0
    with pytest.raises(FitError, match="caught nothing"):
        refit(redleg, cpue__index=index)
