import itertools
from dataclasses import dataclass, replace

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
import pytest

from prawnstock.numerics import estimation
from prawnstock.review.diagnostics.diagnosis import diagnose
from prawnstock.review.diagnostics.settings import DiagnosticsSettings
from prawnstock.review.diagnostics.statistics import mase, mohns_rho, runs_test
from prawnstock.stocks.production.fitting import assess
from prawnstock.stocks.production.subject import subject_from
from support import plain_model
from support.examples import REFITTED, example
from support.indices import YEARS, plain_stock, simulated_subject

QUICK = {"jitters": 0, "profiles": False, "peels": 0}


def outcomes(subject, **settings):
    tables = diagnose(subject, DiagnosticsSettings(**QUICK | settings))
    return tables["checks"].set_index("check")["outcome"], tables


def test_mohns_rho_and_mase_are_as_worked_by_hand():
    # Gaps of +20%, −10% and +50%.
    assert mohns_rho([120, 180, 75], [100, 200, 50]) == pytest.approx(0.2)
    # The model is out by factors of 2 and 1, and the naive forecast by 4 and 2.
    assert mase([8, 4], [4, 4], [2, 8]) == pytest.approx(1 / 3)


def test_the_runs_test_is_as_worked_by_hand():
    # Of the 70 orders of four of each sign, 2 have two runs and 6 have three.
    assert runs_test([1, 2, -1, -1, -3, -1, 1, 4]) == (8, 3, 5.0, pytest.approx(8 / 70))
    assert runs_test([1, 1, 1, 0, 1]).p_value == 1 / 8


def test_the_runs_test_equals_a_count_of_every_order():
    signs = [1, 1, -1, -1, -1, 1, 1, 1, -1, 1, 1]
    orders = (
        [-1 if i in low else 1 for i in range(11)] for low in itertools.combinations(range(11), 4)
    )
    runs = [len(list(itertools.groupby(order))) for order in orders]
    assert runs_test(signs).p_value == pytest.approx(np.mean(np.array(runs) <= 5))


@pytest.fixture(scope="module")
def sound():
    subject = simulated_subject()
    return subject, diagnose(subject, DiagnosticsSettings())


def test_data_that_obey_the_model_pass_every_check(sound):
    checks = sound[1]["checks"]
    assert list(checks)[:5] == ["check", "value", "threshold", "outcome", "remedy"]
    assert set(checks["outcome"]) == {"pass"}, checks.query("outcome != 'pass'").to_string()
    assert len(sound[1]["jitters"]) == 50
    assert sound[1]["notes"].empty


def test_each_peel_ends_in_its_year_and_equals_an_assessment_made_then(sound):
    subject, tables = sound
    assert list(tables["retrospective"].groupby("peel")["year"].max()) == [
        2020,
        2019,
        2018,
        2017,
        2016,
    ]
    assert list(tables["hindcast"].groupby("peel")["year"].first()) == [
        2021,
        2020,
        2019,
        2018,
        2017,
    ]
    index, periods = (table.query("year <= 2018") for table in (subject.index, subject.periods))
    then = assess(index, periods, subject.biology, subject.settings)
    peel = tables["retrospective"].query("peel == 3")["biomass"]
    assert list(peel) == pytest.approx(list(then["trajectory"]["spawning_biomass_t"]), rel=1e-6)

    estimate = then["parameters"].set_index("name")["estimate"]
    stock, letters = plain_stock(estimate["k_t"]), estimate.filter(like="availability")
    for year in range(1980, 2020):
        catch = list(subject.index.query("year == @year")["catch_t"])
        deviation = 0.0 if year == 2019 else estimate.get(f"deviation_{year}")
        _, available, _ = stock.year(plain_model.availability(year, *letters), deviation, catch)
    forecast = tables["hindcast"].query("peel == 3")
    assert list(forecast["predicted"]) == pytest.approx(
        [estimate["catchability"] * b for b in available[1:]], rel=1e-6
    )
    assert list(forecast["naive"]) == list(index["standardised"].tail(3))


def test_profiles_sum_by_component_and_agree_with_the_hessian(sound):
    subject, tables = sound
    profile = (
        tables["profiles"]
        .query("parameter == 'k_t'")
        .pivot(index="value", columns="component", values="change")
    )
    assert list(profile.drop(columns="total").sum(axis=1)) == pytest.approx(
        list(profile["total"]), abs=1e-6
    )
    fit, step = subject.fit(), 0.01
    sides = [subject.holding("k_t", np.exp(fit.x[0] + s)).fit().objective for s in (step, -step)]
    assert (sum(sides) - 2 * fit.objective) / step**2 == pytest.approx(
        1 / fit.covariance[0, 0], rel=0.01
    )


def test_dynamic_b0_is_the_plain_model_without_its_catch(sound):
    subject, tables = sound
    x = subject.fit().x
    stock = plain_stock(np.exp(x[0]))
    idle = [stock.year([0] * 4, deviation)[0] for deviation in [None, *x[7:]]]
    levels = tables["depletion"].pivot(index="year", columns="against", values="level")
    assert list(levels["dynamic_b0"]) == pytest.approx(idle)
    assert levels["early_mean"].iloc[0] == pytest.approx(subject.biomass(x)[:5].mean())


def test_the_floor_and_the_scale_fail_where_page_one_warns_of_them(sound, refitted):
    published = example("jbg_published", REFITTED)
    smallest = subject_from(refitted.get, published.biology, published.assessment)
    index = sound[0].index
    # A vast catch that leaves no mark on the CPUE speaks for a vast stock.
    spike = index["catch_t"].mask((index["year"] == 1997) & (index["period"] == 2), 6000)
    for check, own, words in [
        ("floor", smallest, "leans on the model's floor"),
        ("scale", replace(sound[0], index=index.assign(catch_t=spike)), "only weakly rule out"),
    ]:
        assert outcomes(own)[0][check] == "fail"
        told = assess(own.index, own.periods, own.biology, own.settings, own.priors)
        assert told["notes"]["message"].str.contains(words).any()


def step_in(year, size):
    return np.where(year <= YEARS, size, 1.0)


LATE_SEASON_STEP = np.column_stack([np.ones((42, 3)), step_in(2000, 2.0)])


@pytest.mark.parametrize(
    ("check", "data", "settings"),
    [
        ("runs_cpue", {"catchability": LATE_SEASON_STEP}, {}),
        ("runs_recruitment", {"catchability": step_in(2000, 2.0), "spread": 0.2}, {}),
        ("runs_recruitment", {"unreported": step_in(2005, 1.3) - 1, "spread": 0.1}, {}),
        ("mohns_rho", {"catchability": step_in(2017, 0.4), "spread": 0.1}, {"peels": 5}),
        ("mase", {"catchability": step_in(2013, 2.0), "spread": 0.1}, {"peels": 5}),
        (
            "profile_natural_mortality_per_week",
            {"changes": {"biology.natural_mortality_per_week": 0.1}},
            {"profiles": True},
        ),
        ("profile_steepness", {"changes": {"biology.steepness": 0.3}}, {"profiles": True}),
        ("gradient", {"changes": {"assessment.estimation.max_iterations": 3}}, {}),
        ("bounds", {"changes": {"assessment.catchability": 1e-12}}, {}),
    ],
)
def test_a_check_fails_on_data_built_to_fail_it(check, data, settings):
    found, tables = outcomes(simulated_subject(**data), **settings)
    assert found[check] == "fail"
    assert (
        tables["checks"].set_index("check").loc[check, "measures"]
        in tables["notes"]["message"].item()
    )


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Valleys:
    """Two valleys in `a`, of which the one at −1 is the deeper, and a ridge with `b`."""

    ridge: float

    def objective(self, x):
        return {"all": (x[0] ** 2 - 1) ** 2 + 0.3 * x[0] + self.ridge * (x[1] - x[0]) ** 2}

    def derived(self, x):
        return {"biomass": jnp.exp(x)}


NEAR_THE_SHALLOW_ONE = estimation.Parameters(
    ["a", "b"], np.ones((1, 2)), np.full(2, -9.0), np.full(2, 9.0), np.ones(2, bool)
)


@dataclass(frozen=True)
class Toy:
    """Another model behind the same interface."""

    model: Valleys
    iterations: int = 200
    parameters: estimation.Parameters = NEAR_THE_SHALLOW_ONE
    years = np.array([2000, 2001])

    def fit(self, start=None):
        if start is None:
            return estimation.fit(self.model, self.parameters)
        return estimation.fit(self.model, self.parameters.starting_at(start), self.iterations)

    def until(self, year):
        return replace(self, model=Valleys(0.0))

    def profiles(self, x):
        return {"a": (x[0], np.array([-1.0, x[0]]))}

    def holding(self, name, value):
        return replace(self, parameters=self.parameters.holding(0, value))

    def biomass(self, x):
        return np.exp(x)

    def deviations(self, x):
        return pd.Series(x, self.years)

    def observations(self, x, fitted_to):
        return pd.DataFrame(
            {"year": self.years, "series": "A", "observed": 1.0, "predicted": np.exp(x)}
        )

    def unfished_levels(self, x):
        return {"first_year": np.ones(2)}


def test_a_local_optimum_a_ridge_and_failed_refits_are_each_found():
    found, tables = outcomes(Toy(Valleys(100.0)), jitters=20, jitter_sd=2, profiles=True, peels=2)
    assert set(found.index[found == "fail"]) == {
        "jitter",
        "profile_a",
        "correlation",
        "peel_failures",
    }
    assert list(tables["peels"]["failure"] != "") == [True, True]
    assert found["mohns_rho"] == "not_run"
    found, tables = outcomes(Toy(Valleys(1.0), iterations=1), jitters=20, jitter_sd=2)
    assert (found["jitter_failures"], len(tables["jitters"])) == ("fail", 20)


def test_a_parameter_that_nothing_bears_on_fails_the_hessian_and_stops_the_rest():
    found, _ = outcomes(Toy(Valleys(0.0)), jitters=5)
    assert (found["hessian"], found["jitter"]) == ("fail", "not_run")


def test_without_a_fit_no_check_is_run():
    assert set(outcomes(None)[0]) == {"not_run"}
