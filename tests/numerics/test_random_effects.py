"""The recommended estimator: the deviations are integrated out, and σR is estimated."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.numerics import estimation
from prawnstock.review.self_test.replication import World, replicates, summarise
from prawnstock.review.self_test.settings import SelfTestSettings
from prawnstock.stocks.production import verdict
from support import plain_model
from support.examples import REFITTED, example, headline
from support.indices import LETTERS, YEARS, plain_stock, simulated_subject

RECOMMENDED = {"assessment.estimation.method": "random_effects"}
REDLEG = example("jbg_redleg")


def test_the_objective_is_a_plain_loops_joint_density_with_its_priors():
    subject, deviations = simulated_subject(RECOMMENDED), np.linspace(-0.2, 0.5, 41)

    def plain(k, q, sigma, sigma_r):
        stock = plain_stock(k, sigma_r)
        total = -stats.norm.logpdf(deviations, 0, sigma_r).sum()
        for year, deviation in zip(YEARS, [None, *deviations], strict=True):
            rows = subject.index.query("year == @year")
            availability = plain_model.availability(year, *LETTERS)
            _, available, _ = stock.year(availability, deviation, list(rows["catch_t"]))
            for r in rows[rows["cpue_used"]].itertuples():
                expected = math.log(q * available[r.period - 1])
                total -= stats.norm.logpdf(math.log(r.standardised), expected, sigma)
        # The densities of ln K and ln σR, when 1/K and σR are uniform.
        return total - math.log(1 / k) - math.log(sigma_r)

    def ours(k, *logged):
        x = np.hstack([np.log([k, *LETTERS]), deviations, np.log(logged)])
        return sum(estimation.components(subject.model, x).values())

    one, other = (30_000, 1e-4, 0.3, 0.4), (50_000, 2e-5, 0.5, 0.9)
    assert ours(*one) - ours(*other) == pytest.approx(plain(*one) - plain(*other), rel=1e-9)


def test_the_prior_against_a_large_stock_is_no_evidence_of_its_scale():
    """Between two stocks too large for fishing to affect, the data cannot choose."""
    subject = simulated_subject(RECOMMENDED, sigma=0.2)
    large = subject.holding("k_t", np.exp(subject.parameters.upper[0]) / 10)
    evidence = verdict.scale_evidence(large.problem, large.fit(), subject.settings.estimation)
    assert evidence == pytest.approx(0, abs=0.2)  # the prior alone would give ln 10


@pytest.mark.parametrize("spread", [0.3, 0.7])
def test_sigma_r_and_the_tonnage_are_recovered_whatever_the_start(spread):
    """The plain model's truth has K = 5000 t, and recruits that average the curve's."""
    changes = RECOMMENDED | {"assessment.recruitment.sigma": 0.5}
    subjects = (
        simulated_subject(changes, seed, 0.1, spread=spread, as_logbook=True) for seed in range(8)
    )
    found = pd.DataFrame(
        [estimation.evaluate(own.model, own.fit().x) for own in subjects],
        columns=["k_t", "recruitment_sigma"],
    ).astype(float)
    logs = np.log(found / [5000, spread])
    assert (logs.mean().abs() < 3 * logs.sem()).all(), found
    assert (logs.sem() < 0.08).all()


def test_deviations_with_priors_keep_their_own_correction_and_do_not_inform_sigma_r(published):
    fishery = example("jbg_published", REFITTED | RECOMMENDED)
    tables = calculate(fishery, BUNDLED, ["assessment"], dict(published))
    estimate = tables["assessment/parameters"].set_index("name")["estimate"]
    stock, biomass = plain_model.PlainStock(estimate["k_t"]), []
    for year in YEARS:
        stock.sigma_r = 0.8 if year <= 2006 else estimate["recruitment_sigma"]
        catch = list(published["cpue/index"].query("year == @year")["catch_t"])
        biomass.append(stock.year([0] * 4, estimate.get(f"deviation_{year}"), catch)[0])
    ours = tables["assessment/trajectory"]["spawning_biomass_t"]
    assert list(ours) == pytest.approx(biomass, rel=1e-3)
    assert estimate["recruitment_sigma"] != pytest.approx(0.8, abs=0.05)


def test_the_taes_interval_is_the_rule_applied_to_the_joint_error_of_status_and_effort(redleg):
    """By quadrature, with ln status and ln (F/q) as bivariate normal."""
    state = redleg["assessment/state"]
    x, name = state["value"].to_numpy(), state["quantity"].to_numpy()
    covariance = redleg["assessment/covariance"]["covariance"].to_numpy().reshape(x.size, -1)
    slopes = np.zeros((2, x.size))
    for row, quantity in enumerate(["spawning_biomass_t", "fished_proportion"]):
        reference = np.flatnonzero(name == quantity)[1999 - 1980 : 2011 - 1980]
        slopes[row, reference] = (-1, 1)[row] / x[reference].sum()
    last, q = np.flatnonzero(name == "spawning_biomass_t")[-1], name == "catchability"
    slopes[0, last], slopes[1, q] = 1 / x[last], -1 / x[q]
    (of_status, both), (_, of_days) = slopes @ covariance @ slopes.T
    advice, z = headline(redleg), stats.norm.ppf((np.arange(2000) + 0.5) / 2000)
    errors = z * math.sqrt(of_status)
    share = np.clip(advice["b_over_bmsy"] * np.exp(errors), 0.5, 1)
    means = np.log(advice["tae"] / advice["f_multiplier"] * share) + both / of_status * errors
    spread = math.sqrt(of_days - both**2 / of_status)
    limits = [
        optimize.brentq(
            lambda t, p=p: stats.norm.cdf(math.log(t), means, spread).mean() - p, 1, 1e4
        )
        for p in (0.05, 0.95)
    ]
    ours = redleg["advice/summary"].set_index("quantity").loc["tae", ["lower", "upper"]]
    assert list(ours) == pytest.approx(limits, rel=0.03)


@pytest.mark.parametrize("fishing", ["effort", "catch"])
def test_the_self_tests_catch_is_effort_times_a_cpue_with_error(fishing):
    subject = simulated_subject(sigma=0.2)
    world = World(subject, SelfTestSettings(fishing=fishing, recruitment_sigma=0.3))
    x, data = world.draw(0)
    stock = plain_stock(math.exp(x[0]), 0.3)
    available = np.array(
        [
            stock.year(plain_model.availability(year, *np.exp(x[1:7])), deviation, catch)[1]
            for year, deviation, catch in zip(YEARS, [None, *x[7:48]], data["catch_t"], strict=True)
        ]
    )
    fitted = subject.model.fitted
    errors = np.log(data["observed"][fitted] / (math.exp(x[48]) * available[fitted]))
    assert (errors.mean(), errors.std()) == pytest.approx((0, math.exp(x[49])), abs=0.05)
    if fishing == "effort":
        recorded = (subject.model.catch_t / subject.model.observed)[fitted]
        assert (data["catch_t"] / data["observed"])[fitted] == pytest.approx(recorded)
    else:
        assert (data["catch_t"] <= subject.model.catch_t).all()


def test_the_self_test_counts_a_failure_as_a_miss_and_can_be_split():
    subject, settings = simulated_subject(RECOMMENDED, sigma=0.2), SelfTestSettings()
    whole, part = (
        replicates(subject, REDLEG.advice, settings, numbers) for numbers in ([0, 1, 2], [2])
    )
    pd.testing.assert_frame_equal(whole.tail(2).reset_index(drop=True), part)
    assert whole["truth"].nunique() == whole["tae_truth"].nunique() == 3
    table = whole.assign(
        truth=1.0,
        value=[1, 1.1, 1, 1.3, 1, np.nan],
        lower=[0, 0.9, 0, 1.2, 0, np.nan],
        upper=2.0,
        tae_truth=100.0,
        tae=[1, 90, 1, 70, 1, np.nan],
        tae_lower=[0, 50, 0, 50, 0, np.nan],
        tae_upper=120.0,
        failure=[""] * 5 + ["No"],
    )
    found = summarise(table)["summary"].set_index("method").loc["random_effects"]
    assert list(found[["coverage", "median_bias", "tae_coverage", "tae_ratio", "failed"]]) == (
        pytest.approx([1 / 3, 0.2, 2 / 3, 0.8, 1])
    )
