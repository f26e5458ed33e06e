"""The longer studies of the regional model. With -s they print their figures."""

from dataclasses import replace

import jax
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from prawnstock.numerics.estimation import Parameters, evaluate, fit_laplace
from prawnstock.numerics.estimation.optimise import total_objective
from prawnstock.review.regional.comparison import candidate, effect_of, hindcast
from prawnstock.review.regional.likelihood import deviation_precision
from prawnstock.review.regional.outlook import Outlook
from prawnstock.review.regional.projection import project
from prawnstock.review.regional.state import state_of
from prawnstock.stocks.delay_difference.settings import DelayDifferenceSettings
from prawnstock.stocks.delay_difference.subject import DelaySubject
from prawnstock.stocks.series import Series
from support import plain_regions as plain
from support.plain_cohorts import BIOLOGY
from support.regions import DRIVERS, SIZED, subject

pytestmark = pytest.mark.slow


@pytest.mark.study
def test_a_real_driver_is_found_and_a_spurious_one_is_seldom_preferred():
    """A fit that fails counts against the model."""
    drivers = DRIVERS | {
        f"soi_on_{name}": {"series": "soi", "acts_on": name}
        for name in ("mortality", "catchability")
    }
    changes, covered, better = [], 0, 0
    for seed in range(1000, 1100):
        own = subject(plain.fishery(seed, years=25)[0], drivers=drivers)
        base = candidate(own)
        fits = {name: candidate(own, name, (name,), base) for name in drivers}
        changes.append({name: fit.aic - base.aic for name, fit in fits.items()})
        if not fits["flow"].failure:
            _, lower, upper = effect_of(own, fits["flow"], "flow")
            covered += lower < 0.3 < upper
            effort = own.catches.effort.sum(axis=(0, 3))
            with_it, without = (
                np.abs(np.log(hindcast(own, fit, 5, effort)["over_model"])).mean()
                for fit in (fits["flow"], base)
            )
            better += with_it < without
    changes = pd.DataFrame(changes)
    counts = {"lower AIC": changes < 0, "by over 2": changes < -2, "failed": changes.isna()}
    print(
        pd.DataFrame({name: own.sum() for name, own in counts.items()}),
        "\ncovered",
        covered,
        "hindcast better",
        better,
    )
    assert better > 50
    assert (changes["flow"] < 0).sum() >= 80
    assert (~(changes.drop(columns="flow") >= 0)).sum().max() <= 25


def test_one_region_with_no_driver_gives_the_plain_model_s_estimates():
    own = subject(plain.fishery(2, 10, 1)[0], spawning_stock="none", start="estimated")
    catches, days = own.catches, own.catches.effort[0, 0]
    single = DelaySubject(
        Series(catches.years, catches.catch_t[0], {"fleet": days}, days, days > 0),
        DelayDifferenceSettings(biology=BIOLOGY, driven_by="effort", start="estimated"),
    )
    ours, theirs = own.fit(), single.fit()
    groups = ("catchability", "season", "starting_factor")
    same = np.r_[(*(own.places[name] for name in groups), slice(own.size, ours.x.size))]
    print("largest gap", np.abs(ours.x[same] - theirs.x).max(), ours.objective - theirs.objective)
    np.testing.assert_allclose(ours.x[same], theirs.x, atol=1e-5)
    np.testing.assert_allclose(
        np.diag(ours.covariance)[same], np.diag(theirs.covariance), rtol=2e-3
    )
    assert ours.objective == pytest.approx(theirs.objective, abs=1e-7)

    state, derived = state_of(own.model, ours.x), evaluate(single.model, ours.x[same])
    np.testing.assert_allclose(state.catch_t[0], derived["predicted"], rtol=1e-11)
    np.testing.assert_allclose(state.spawners[0], derived["spawners_millions"], rtol=1e-11)


def test_the_marginal_likelihood_is_that_of_the_general_laplace_routine():
    own = subject(plain.fishery(5, years=8)[0], spawning_stock="shared", drivers=DRIVERS)
    ours, fixed = own.fit(("flow",)), own.parameters(("flow",))
    random = np.arange(ours.x.size) >= own.size
    start = ours.x + 0.02 * np.append(fixed.free, random[own.size :])
    whole = Parameters(
        [str(i) for i in range(start.size)],
        start[None],
        start - 9,
        start + 9,
        np.append(fixed.free, random[own.size :]),
        random,
    )
    theirs = fit_laplace(own.model, whole)
    assert ours.objective == pytest.approx(theirs.objective, abs=1e-6)
    np.testing.assert_allclose(ours.x, theirs.x, atol=1e-3)
    np.testing.assert_allclose(np.diag(ours.covariance), np.diag(theirs.covariance), rtol=0.02)


def test_the_recruitment_deviations_have_the_stated_density():
    lags = np.abs(np.subtract.outer(range(4), range(4)))
    covariance = 0.3**2 * np.kron(0.6 + 0.4 * np.eye(3), 0.5**lags)
    values = np.random.default_rng(1).normal(size=(3, 5)) * (np.arange(5) > 0)
    precision, scale = deviation_precision(3, 5, 0.3, 0.6, 0.5)
    ours = values.ravel() @ precision @ values.ravel() / 2 + scale + 6 * np.log(2 * np.pi)
    density = stats.multivariate_normal(cov=covariance).logpdf(values[:, 1:].ravel())
    assert ours == pytest.approx(-density)


@pytest.fixture(scope="module")
def sized():
    tables, truth, stocks = plain.fishery(6, regions=3, sized=True)
    market = {"price": {0: 15, 40: 25}, "per_day": 2000}
    own = subject(tables, **SIZED, drivers=DRIVERS, economics={"market": market})
    return own, candidate(own, "flow", ("flow",)), truth, stocks


def test_growth_and_the_stocks_are_recovered_from_lengths_and_tags(sized):
    own, fit, truth, stocks = sized
    state = state_of(own.model, fit.fit.x)
    true = [*plain.L_INFINITY, *plain.KAPPA, *plain.OLDEST_SD, plain.RECRUIT_MM, plain.RECRUIT_SD]
    spawners = truth.pivot(index="region", columns="year", values="spawners").to_numpy()
    errors = {
        "growth": np.hstack(state.traits.growth) / true - 1,
        "catchability": state.traits.catchability / stocks.q - 1,
        "spawners": np.abs(state.spawners / spawners - 1).max(axis=1),
    }
    print({name: error.round(3) for name, error in errors.items()})
    assert not fit.failure
    assert np.abs(errors["growth"][[0, 1, 2, 3, 6]]).max() < 0.05
    assert all(np.abs(error).max() < 0.2 for error in errors.values())
    np.testing.assert_allclose(state.left_by_age.sum(axis=1), state.left.numbers, rtol=1e-3)


def test_the_written_hessian_is_the_automatic_one(sized):
    own, fit, _, _ = sized
    model = replace(own.model_of("shared", 17), prior_mean=fit.fit.x[: own.size])
    u = fit.fit.x[own.size :] + np.random.default_rng(1).normal(0, 0.3, 60)
    given = jax.jit(type(model).given)(model, model.prior_mean)
    automatic = jax.jit(jax.hessian(total_objective))(u, given)
    np.testing.assert_allclose(jax.jit(type(given).curvature)(given, u), automatic, atol=1e-7)


def test_the_price_of_the_catch_follows_its_sizes(sized):
    own, fit, _, stocks = sized
    rng, sex, prices = np.random.default_rng(1), np.arange(4000) % 2, []
    length = rng.normal(plain.RECRUIT_MM, plain.RECRUIT_SD, sex.size)
    for _ in plain.AGES:
        prices.append(np.average(np.where(length < 40, 15, 25), weights=length ** plain.MASS[1]))
        length = plain.grown(rng, sex, length, np.ones(1, int))
    outlook = Outlook(own, "target", None)
    for multiple in (0.5, 2.0):
        days = multiple * outlook.usual
        course = project(outlook.future(fit), days)[1]
        for _ in range(20):
            effort = days[0][:, None] * outlook.pattern
            catch_t = stocks.year(stocks.expected(), effort, prices=np.array(prices)).sum(axis=1)
        ours = (course.profit[-1] + 2000 * days[0]) / (1000 * course.catch_t[-1])
        np.testing.assert_allclose(ours, stocks.sales / catch_t, rtol=0.01)
