import math
from dataclasses import replace

import jax
import numpy as np
import pytest
from scipy import optimize, stats

from prawnstock.errors import FitError, InputError
from prawnstock.numerics.estimation import components
from prawnstock.numerics.estimation.mcmc import Posterior, until_converged
from prawnstock.numerics.settings import McmcSettings
from prawnstock.review.diagnostics.refits import profiles
from prawnstock.review.diagnostics.statistics import runs_test
from prawnstock.stocks.biomass_dynamics import sampling
from prawnstock.stocks.biomass_dynamics.annual import annual_indices
from prawnstock.stocks.biomass_dynamics.dynamics import b_msy_over_k, next_depletion
from prawnstock.stocks.interface import fitted_stock
from prawnstock.stocks.series import Index, Series
from support.plain_surplus import YEARS, K, R, grown, model, simulated

SERIES, TRUE_STATUS = simulated(0)


def status(stock):
    return np.quantile(stock.biomass_t[:, -1] / stock.points.b_msy, [0.05, 0.5, 0.95])


def cautions(tables):
    return " ".join(tables["notes"].query("level == 'caution'")["message"])


@pytest.mark.parametrize("shape", [0.5, 1, 1 + 1e-7, 2, 3.5])
def test_growth_and_bmsy_equal_the_plain_curve_for_any_shape(shape):
    exact = round(shape, 3)
    assert next_depletion(np.float64(0.6), 0.4, 0.05, shape) == pytest.approx(
        grown(0.6, 1, 0.4, exact) - 0.05, rel=1e-5
    )
    peak = optimize.minimize_scalar(lambda b: b - grown(b, 1, 0.4, exact), bounds=(0.01, 1))
    assert b_msy_over_k(shape) == pytest.approx(peak.x, rel=1e-4)
    assert -peak.fun / peak.x == pytest.approx(0.4 / shape, rel=1e-4)


def plain_log_posterior(x):
    """Of the logs of the parameters, with a free shape and a prior on the first depletion."""
    rk, r, shape, start, process = np.exp(x[:5])
    k, normal = rk / r, stats.norm.logpdf
    biomass, expected, total = k * np.exp(x[9:]), k * start, 0.0
    for tonnes, catch_t in zip(biomass, [*SERIES.catch_t[:, 0], 0], strict=True):
        total += normal(math.log(tonnes / expected), 0, process)
        expected = grown(tonnes, k, r, shape) - catch_t
    for index, qk, sd, late in zip(
        SERIES.indices, np.exp(x[5:7]), np.exp(x[7:9]), (0, 0.625), strict=True
    ):
        for t, value, variance in zip(index.year - 1985, index.value, index.variance, strict=True):
            seen = qk / k * ((1 - late) * biomass[t] + late * biomass[t + 1])
            total += normal(math.log(value / seen), 0, math.sqrt(sd**2 + variance))
        total += normal(math.log(qk / k), 0, 100)
    for precision in np.exp(-2 * x[[4, 7, 8]]):
        total += stats.gamma.logpdf(precision, 0.001, scale=1000) + math.log(precision)
    centres = np.log([8 * SERIES.catch_t.max(), 0.4, math.exp(0.25), 0.8])
    return total + normal(np.log([k, r, shape, start]), centres, [1, 1, 0.53, 0.3]).sum()


def scattered(count):
    centre = np.log([K * R, R, 2, 0.9, 0.1, 2, 6000, 0.2, 0.1, *[0.7] * (YEARS + 1)])
    return np.random.default_rng(1).normal(centre, 0.1, (count, centre.size))


def test_the_posterior_equals_a_plain_loop_up_to_a_constant():
    own = model(SERIES, shape="free", starting_depletion=0.8, starting_depletion_sd=0.3)
    ours = [-sum(components(own.subject({}).model, x).values()) for x in scattered(2)]
    plain = list(map(plain_log_posterior, scattered(2)))
    assert ours[1] - ours[0] == pytest.approx(plain[1] - plain[0], abs=5e-3)


def test_the_samplers_change_of_variables_undoes_itself_and_has_its_jacobian():
    (x,) = scattered(1)
    scored = sampling.Scored(model(SERIES).subject({}).model, x, np.arange(x.size))
    scores = jax.jit(scored.scores)(x)
    slopes, stretch = jax.jit(jax.jacfwd(scored.restore, has_aux=True))(scores)
    assert np.linalg.slogdet(slopes)[1] == pytest.approx(stretch)
    assert jax.jit(scored.restore)(scores)[0] == pytest.approx(x)


def test_observation_error_alone_equals_least_squares_by_a_plain_loop():
    series = simulated(0, process_sd=0)[0]
    index = series.indices[0]

    def residuals(logs):
        (k, r), biomass = np.exp(logs), [math.exp(logs[0])]
        for catch_t in series.catch_t[: index.year.size - 1, 0]:
            biomass.append(max(grown(biomass[-1], k, r, 2) - catch_t, 1))
        gaps = np.log(index.value / biomass)
        return gaps - gaps.mean()

    best = optimize.least_squares(residuals, np.log([1.1 * K, R]), xtol=1e-12, ftol=1e-12)
    tables = model(replace(series, indices=(index,)), "observation_error").assess()
    found = tables["parameters"].set_index("name")["estimate"]
    assert [found["k"], found["r"]] == pytest.approx(np.exp(best.x), rel=1e-3)
    assert found["observation_sd_catch rate"] == pytest.approx(best.fun.std(), rel=1e-3)
    assert tables["priors"].empty


def test_the_default_priors_scale_with_the_unit_of_the_catch():
    tonnes, kilograms = (
        fitted_stock(model(replace(SERIES, catch_t=unit * SERIES.catch_t))) for unit in (1, 1000)
    )
    assert status(kilograms) == pytest.approx(status(tonnes), rel=1e-2)
    assert np.median(kilograms.points.msy) == pytest.approx(
        1000 * np.median(tonnes.points.msy), rel=1e-2
    )


def test_a_projection_equals_a_plain_loop():
    stock = fitted_stock(model(SERIES)).take([0, 7])
    own, shocks = stock.dynamics, np.array([[0.5, -1, 0.2], [1, 0, -2]])
    ahead = stock.project(1500, 3, "catch_t", shocks)
    for draw in range(2):
        biomass = own.k[draw] * own.depletion[draw]
        for year in range(3):
            biomass = grown(biomass, own.k[draw], own.r[draw], 2) - 1500
            biomass *= math.exp(own.process_sd[draw] * shocks[draw, year])
            assert ahead.biomass_t[draw, year] == pytest.approx(biomass, rel=1e-4)


def test_a_seasonal_index_with_gaps_gives_each_years_level():
    levels, season = np.array([4.0, 2.0, 3.0]), np.array([0.5, 2.0, 1.0, 1.0])
    year, period = np.array([(0, 1), (0, 2), (0, 3), (1, 2), (2, 1), (2, 3)]).T
    index = Index("a", 2000 + year, period, levels[year] * season[period - 1], 0.0 * year + 0.06, 4)
    series = replace(Series.of_catch(np.arange(2000, 2003), np.ones((3, 4))), indices=(index,))
    ((found, timing),) = annual_indices(series)
    assert found.value / found.value[0] == pytest.approx(levels / levels[0])
    assert found.variance == pytest.approx([0.02, 0.06, 0.03])
    assert timing == pytest.approx(0.375)


def test_the_fisherys_cpue_is_its_catch_over_its_effort_where_the_rules_allow():
    days = np.array([[10.0, 30.0], [1.0, 20.0], [5.0, 5.0]])
    series = Series(
        np.arange(2000, 2003), np.full((3, 2), 4.0), {"a": days, "b": days}, 2 * days, days > 2
    )
    assert annual_indices(series)[0].rows.value == pytest.approx([8 / 80, 4 / 40, 8 / 20])


def test_sound_data_raise_no_caution():
    assert cautions(model(SERIES).assess()) == ""


def test_the_process_errors_of_sound_data_seldom_fail_the_runs_test():
    def p_value(seed):
        subject = model(simulated(seed)[0]).subject({})
        return runs_test(subject.deviations(subject.fit().x)).p_value

    # Of 10 tests at 5%, three or more fail once in a hundred times.
    assert sum(p_value(seed) < 0.05 for seed in range(10)) < 3


def test_the_profile_of_r_is_lowest_at_the_fit():
    subject = model(SERIES).subject({})
    totals = profiles(subject, subject.fit(), 1e-4).query("component == 'total'")
    assert totals.loc[totals["base"], "change"].item() == pytest.approx(0, abs=1e-5)
    assert totals["change"].min() > -1e-5


def with_survey(values):
    survey = replace(SERIES.indices[1], value=values)
    return replace(SERIES, indices=(survey,))


def test_an_index_that_ignores_the_catch_is_said_to_leave_the_advice_to_the_priors():
    flat = with_survey(np.random.default_rng(0).lognormal(0, 0.15, 20))
    assert "rest largely on priors" in cautions(model(flat).assess())
    fit = model(flat, "observation_error").assess()["fit"].iloc[0]
    assert (fit["status"], "do not determine the scale" in fit["reason"]) == ("failed", True)


def test_a_fit_that_follows_the_index_by_swinging_has_failed():
    swinging = with_survey(np.array([1.0, 1.2] * 10))
    swinging = replace(swinging, indices=(replace(swinging.indices[0], period=np.zeros(20, int)),))
    with pytest.raises(FitError, match="swings from year to year"):
        fitted_stock(model(swinging, "observation_error"))


def test_a_stock_far_above_its_unfished_size_is_doubted():
    first = SERIES.indices[0]
    rising = replace(
        first,
        value=np.geomspace(1, 6, first.year.size) * np.random.default_rng(0).lognormal(0, 0.1, 26),
    )
    small = replace(Series.of_catch(first.year, np.full((26, 1), 100.0)), indices=(rising,))
    assert "times its unfished size" in cautions(model(small).assess())


def test_too_short_an_index_is_refused_before_any_fit():
    short = replace(SERIES, indices=(SERIES.indices[0].rows(np.arange(4)),))
    with pytest.raises(InputError, match="5 years or more"):
        model(short).design()


def chains(stuck):
    draws = np.random.default_rng(0).normal(size=(4, 1000, 1))
    return Posterior.of(draws + stuck * np.arange(4)[:, None, None], 0)


@pytest.mark.parametrize(
    ("enough", "tried"), [(1000, [1000]), (2000, [1000, 2000]), (9000, [1000, 2000, 4000])]
)
def test_chains_that_have_not_converged_run_longer(enough, tried):
    plans = []

    def run(plan):
        plans.append(plan)
        return chains(stuck=plan.draws < enough)

    found = until_converged(run, McmcSettings())
    assert [plan.draws for plan in plans] == tried
    assert bool(found.verdict(McmcSettings())["failure"]) == (enough > 4000)


def test_chains_that_never_converge_stop_the_run(monkeypatch):
    monkeypatch.setattr(sampling, "by_mcmc", lambda *_: (None, chains(stuck=True)))
    with pytest.raises(FitError, match=r"did not converge in 4 chains.*R-hat"):
        model(SERIES, "mcmc").assess()


@pytest.mark.slow
def test_mcmc_and_the_laplace_approximation_cover_the_truth_and_each_other():
    sampled, approximate = (status(fitted_stock(model(SERIES, m))) for m in ("mcmc", "laplace"))
    # The approximation misses the long upper tail, and so lies lower.
    assert sampled[0] < approximate[1] < sampled[1] < approximate[2] < sampled[2]
    assert sampled[0] < TRUE_STATUS < approximate[2]


def test_the_status_has_felt_the_last_catch():
    series = simulated(0, process_sd=0)[0]
    series.catch_t[-1] *= 2.5
    early = tuple(own.rows(own.year < series.years[-1]) for own in series.indices)
    stock = fitted_stock(model(replace(series, indices=early), "observation_error"))
    before_t, last_t, k, r = np.median(
        [*stock.biomass_t[:, -2:].T, stock.dynamics.k, stock.dynamics.r], axis=1
    )
    assert last_t == pytest.approx(grown(before_t, k, r, 2) - series.catch_t[-1].item(), rel=1e-3)


@pytest.mark.slow
def test_mcmc_converges_on_a_stock_that_is_fished_ever_harder():
    rng, biomass, catches = np.random.default_rng(0), [K], []
    for share in np.linspace(0.03, 0.6, 25):
        catches.append(share * biomass[-1])
        biomass.append((grown(biomass[-1], K, R, 2) - catches[-1]) * rng.lognormal(0, 0.02))
    years, seen = 1995 + np.arange(25), biomass[:-1] * rng.lognormal(0, 0.1, 25)
    series = Series.of_catch(years, np.array(catches)[:, None])
    series = replace(series, indices=(Index("survey", years, 0 * years, seen, 0.0 * years),))
    sampled, approximate = (status(fitted_stock(model(series, by))) for by in ("mcmc", "laplace"))
    assert sampled == pytest.approx(approximate, rel=0.1)
    assert max(sampled[2], biomass[-1] / (K / 2)) < 0.5
