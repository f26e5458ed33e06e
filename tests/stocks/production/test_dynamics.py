import numpy as np
import pytest

from prawnstock.stocks.production.dynamics import (
    Forcing,
    floored,
    recruitment_multiplier,
    recruits_from,
    run,
)
from prawnstock.stocks.production.equilibrium import mass_g, unit_stock
from support.examples import example
from support.plain_model import PlainStock

BIOLOGY = example("jbg_redleg").biology
MONTHLY = {
    "spawning": [0.1] * 3 + [0.02] * 6 + [0.2] * 3,
    "recruitment_lag_periods": 6,
    "growth": BIOLOGY.growth.model_copy(update={"age_days": list(np.linspace(180, 450, 12))}),
}


def test_masses_are_those_of_the_published_growth_curve():
    assert mass_g(BIOLOGY) == pytest.approx([11.4, 27.7, 43.0, 54.7], abs=0.05)


@pytest.mark.parametrize("k_t", [1.0, 6383.0])
@pytest.mark.parametrize(
    "change",
    [
        {},
        {"steepness": 0.21},
        {"steepness": 0.99},
        {"spawning": [0, 0, 0, 1]},
        {"recruitment_lag_periods": 5},
        MONTHLY,
    ],
)
def test_unfished_stock_stays_at_k(k_t, change):
    stock, state = unit_stock(BIOLOGY.model_copy(update=change)).scaled(k_t)
    _, outcome = run(stock, state, Forcing(np.ones((200, 1)), 1.0))
    assert np.asarray(outcome.spawning_t).sum(axis=1) == pytest.approx(k_t, rel=1e-9)


def test_a_fifth_of_the_spawners_gives_steepness_times_the_annual_recruitment():
    stock, state = unit_stock(BIOLOGY).scaled(5000.0)
    _, outcome = run(stock, state, Forcing(np.ones((1, 1)), 1.0))
    depleted = recruits_from(0.2 * outcome.spawning_t, stock.alpha, stock.beta).sum()
    assert depleted / outcome.recruits.sum() == pytest.approx(0.36)


@pytest.mark.parametrize("driver", ["catch", "f"])
def test_dynamics_equal_a_plain_loop(driver):
    rng = np.random.default_rng(7)
    deviations, availability = rng.normal(0.3, 0.4, 30), rng.uniform(0, 1, (30, 4))
    fishing = rng.uniform(0, 80 if driver == "catch" else 0.5, (30, 4))
    plain = PlainStock(4000)
    years = [plain.year(availability[y], deviations[y], **{driver: fishing[y]}) for y in range(30)]

    multiplier = np.ones((30, 4))
    multiplier[:, 1:3] = recruitment_multiplier(deviations, 0.8)[:, None]
    name = "catch_t" if driver == "catch" else "fished_proportion"
    _, outcome = run(
        *unit_stock(BIOLOGY).scaled(4000.0), Forcing(multiplier, availability, **{name: fishing})
    )
    ours = outcome.spawning_t.sum(axis=1), outcome.available_t, outcome.catch_t
    for got, expected in zip(ours, zip(*years, strict=True), strict=True):
        np.testing.assert_allclose(got, expected, rtol=1e-9)


def test_catch_in_a_closed_quarter_is_still_removed():
    unfished, catch = unit_stock(BIOLOGY).scaled(4000.0), np.array([[0, 0, 0, 109.4]])
    fished, _ = run(*unfished, Forcing(1.0, 0.0, catch))
    assert unfished.state.survivors - fished.survivors == pytest.approx(2.0, rel=1e-3)  # at 54.7 g


def test_floor_is_exact_to_90_percent_and_always_leaves_survivors():
    sought = np.array([0.0, 0.5, 0.9, 0.95, 1.0, 50.0])
    taken = np.asarray(floored(sought))
    assert list(taken[:3]) == [0.0, 0.5, 0.9]
    assert (np.diff(taken) > 0).all()
    assert taken[-1] == pytest.approx(0.99)
