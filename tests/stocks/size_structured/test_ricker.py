import numpy as np
import pytest
import statsmodels.api as sm

from prawnstock.stocks.size_structured.ricker import draw_ricker, fit_ricker

YEARS = np.arange(50)


def pairs(rng):
    """Spawners that owe nothing to the errors, whose autocorrelation is 0.5."""
    spawners, errors = rng.uniform(8, 40, 50), [0.0]
    for shock in rng.normal(0, 0.2, 49):
        errors.append(0.5 * errors[-1] + shock)
    return spawners, spawners * 25 * np.exp(errors - 0.03 * spawners)


def closed_loop(rng):
    """Each year's spawners are a share of its recruits, which heavy fishing lowers for a time."""
    shares = np.interp(YEARS, [0, 15, 28, 40], [0.09, 0.05, 0.05, 0.07])
    recruits, error = [300.0], 0.0
    for share in shares:
        error, spawners = 0.4 * error + rng.normal(0, 0.23), share * recruits[-1]
        recruits.append(26 * spawners * np.exp(error - 0.027 * spawners))
    return shares * recruits[:-1], np.array(recruits[1:])


def test_exact_likelihood_equals_statsmodels_regression_with_autocorrelated_errors():
    spawners, recruits = pairs(np.random.default_rng(5))
    model = sm.tsa.ARIMA(np.log(recruits / spawners), -spawners, (1, 0, 0))
    log_alpha, beta, rho, variance = model.fit(method="innovations_mle").params
    assert fit_ricker(YEARS, spawners, recruits)[:4] == pytest.approx(
        [np.exp(log_alpha), beta, rho, np.sqrt(variance / (1 - rho**2))], rel=2e-3
    )


@pytest.mark.parametrize("missing", [[], [7, 20, 21]])
def test_two_steps_equal_statsmodels_least_squares_and_then_gls(missing):
    years, spawners, recruits = (
        np.delete(own, missing) for own in (YEARS, *pairs(np.random.default_rng(5)))
    )
    ratio, terms = np.log(recruits / spawners), sm.add_constant(-spawners)
    gaps = dict(zip(years, sm.OLS(ratio, terms).fit().resid, strict=True))
    rho = sum(gap * gaps.get(year + 1, 0) for year, gap in gaps.items())
    rho /= sum(gap**2 for gap in gaps.values())
    log_alpha, beta = sm.GLS(ratio, terms, rho ** abs(years[:, None] - years)).fit().params
    assert fit_ricker(years, spawners, recruits, "two_step")[:3] == pytest.approx(
        [np.exp(log_alpha), beta, rho]
    )


def test_two_steps_recover_alpha_and_hardly_move_with_one_more_year():
    rng, alphas = np.random.default_rng(1), []
    for _ in range(100):
        spawners, recruits = closed_loop(rng)
        fits = (fit_ricker(YEARS[:n], spawners[:n], recruits[:n], "two_step") for n in (49, 50))
        alphas.append([curve.alpha for curve in fits])
    before, after = np.transpose(alphas)
    assert np.median(after) == pytest.approx(26, rel=0.1)
    assert np.abs(after / before - 1).max() < 0.15


@pytest.mark.parametrize("method", ["exact_likelihood", "two_step"])
def test_the_draws_cover_the_true_curve_as_often_as_they_say(method):
    rng, covered = np.random.default_rng(2), []
    for _ in range(100):
        given = pairs(rng)
        draws = [draw_ricker(YEARS, *given, rng, method)[:3] for _ in range(39)]
        lower, upper = np.sort(draws, axis=0)[[1, -2]]
        covered.append((lower < [25, 0.03, 0.5]) & (upper > [25, 0.03, 0.5]))
    # Three binomial standard errors.
    np.testing.assert_allclose(np.mean(covered, axis=0), 0.9, atol=0.09)
