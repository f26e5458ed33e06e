import math
from dataclasses import dataclass, replace

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from scipy import integrate, stats

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.numerics import estimation
from prawnstock.numerics.estimation.mcmc import drawn_in, sample
from prawnstock.stocks.production.dynamics import Forcing, run
from prawnstock.stocks.production.equilibrium import steepness_curve, unit_stock
from prawnstock.stocks.production.fitting import assess
from support import plain_model
from support.examples import AS_PUBLISHED, example, headline
from support.indices import LETTERS, YEARS, plain_stock, simulated_subject

REDLEG = example("jbg_redleg")


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Groups:
    """x = (ln σ, ln τ, the mean, each group's effect)."""

    y: np.ndarray

    def objective(self, x):
        errors, effects = self.y - x[2] - x[3:, None], x[3:]
        return {
            "within": self.y.size * x[0] + (errors**2).sum() / (2 * jnp.exp(2 * x[0])),
            "between": effects.size * x[1] + (effects**2).sum() / (2 * jnp.exp(2 * x[1])),
        }


def parameters(count, random_from):
    wide = np.full(count, 20.0)
    return estimation.Parameters(
        list(map(str, range(count))),
        np.zeros((1, count)),
        -wide,
        wide,
        np.ones(count, bool),
        np.arange(count) >= random_from,
    )


def test_laplace_gives_the_anova_estimates_of_a_balanced_design():
    rng = np.random.default_rng(0)
    y = 5 + rng.normal(0, 1.5, (12, 1)) + rng.normal(0, 0.7, (12, 4))
    within, of_means = y.var(axis=1, ddof=1).mean(), y.mean(axis=1).var(ddof=1)
    fit = estimation.fit_laplace(Groups(y), parameters(15, 2))
    assert not fit.fault(1e-4)
    assert [*np.exp(2 * fit.x[:2]), fit.x[2]] == pytest.approx(
        [within, of_means - within / 4, y.mean()], rel=1e-4
    )
    assert fit.covariance[2, 2] == pytest.approx(of_means / 12, rel=1e-3)
    assert fit.covariance[0, 0] == pytest.approx(1 / (2 * 36), rel=0.01)


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Count:
    """A Poisson count whose log mean is x[0] plus a standard normal effect."""

    y: float

    def objective(self, x):
        return {"all": jnp.exp(x.sum()) - self.y * x.sum() + x[1] ** 2 / 2}


def test_laplace_is_near_the_exact_integral_of_a_model_that_is_not_normal():
    fit = estimation.fit_laplace(Count(30.0), parameters(2, 1))
    exact = integrate.quad(
        lambda u: math.exp(
            fit.objective - float(Count(30.0).objective(np.array([fit.x[0], u]))["all"])
        ),
        -3,
        3,
    )[0]
    assert exact / math.sqrt(2 * math.pi) == pytest.approx(1, abs=0.01)


def test_mcmc_draws_from_a_known_posterior():
    held = parameters(2, 2).holding(1, 0.0)
    fit = estimation.fit(Count(4.0), held)
    posterior = sample(
        Count(4.0),
        held,
        fit.x,
        fit.covariance,
        lambda x: -x[0],
        chains=2,
        warmup=200,
        draws=2000,
        seed=0,
    )
    # With that prior the mean is gamma, with a shape of 3.
    shares = [
        (np.exp(posterior.draws[..., 0]) < point).mean()
        for point in stats.gamma(3).ppf([0.1, 0.5, 0.9])
    ]
    assert shares == pytest.approx([0.1, 0.5, 0.9], abs=0.04)
    assert posterior.r_hat.item() < 1.01
    assert 500 < posterior.effective_size.item() < 4000
    assert (posterior.draws[..., 1] == 0).all()


def test_a_bend_leaves_the_posterior_as_it_is():
    def bend(x):
        return x.at[0].add(jnp.sin(x[1]))

    both = parameters(2, 2)
    fit = estimation.fit(Count(4.0), both)
    plan = {"chains": 2, "warmup": 200, "draws": 2000, "seed": 0, "bend": bend}
    draws = sample(Count(4.0), both, fit.x, fit.covariance, lambda x: 0.0, **plan).draws
    # The mean is gamma, with a shape of 4, and the second parameter is normal and apart from it.
    mean, second = np.exp(draws.sum(axis=2)).ravel(), draws[..., 1].ravel()
    for values, exact in ((mean, stats.gamma(4)), (second, stats.norm)):
        shares = [(values < point).mean() for point in exact.ppf([0.1, 0.5, 0.9])]
        assert shares == pytest.approx([0.1, 0.5, 0.9], abs=0.04)
    assert abs(np.corrcoef(mean, second)[0, 1]) < 0.1


def test_no_chain_starts_beyond_a_cliff():
    starts = np.array([[0.5, 0.5], [-3.0, 1.0]])
    drawn = drawn_in(lambda z: z @ z / 2 + 1e6 * (z[0] < -1), starts)
    assert drawn.tolist() == [[0.5, 0.5], [-0.75, 0.25]]


def estimates(subject):
    tables = assess(subject.index, subject.periods, subject.biology, subject.settings)
    assert tables["fit"]["status"].item() == "converged", tables["fit"]["reason"].item()
    return tables["parameters"].set_index("name")


def test_integrating_the_deviations_out_mends_sigma():
    subjects = [simulated_subject(seed=seed, sigma=0.2) for seed in range(6)]
    sigmas = [
        [
            estimation.evaluate(own.model, own.fit().x)["observation_sigma"]
            for own in map(subject.by_method, ("penalised", "laplace"))
        ]
        for subject in subjects
    ]
    penalised, marginal = np.mean(sigmas, axis=0)
    assert penalised < 0.17
    assert marginal == pytest.approx(0.2, abs=0.02)  # three standard errors


def test_steepness_and_hyperstability_are_recovered():
    changes = {"assessment.estimate": ["steepness", "hyperstability"], "biology.steepness": 0.8}
    found = estimates(
        simulated_subject(
            changes,
            sigma=0.02,
            hyperstability=0.7,
            spread=0.1,
        )
    )
    for name, truth in (("steepness", 0.6), ("hyperstability", 0.7)):
        assert abs(found.loc[name, "estimate"] - truth) < 3 * found.loc[name, "se"] < 0.15


def test_the_steepness_series_equals_the_solved_stock():
    for steepness in (0.25, 0.6, 0.95):
        solved = unit_stock(REDLEG.biology.model_copy(update={"steepness": steepness}))
        series = steepness_curve(REDLEG.biology).at(solved, steepness)
        assert np.hstack(jax.tree.leaves(series)) == pytest.approx(
            np.hstack(jax.tree.leaves(solved)), rel=1e-6
        )


def test_a_domed_curve_keeps_its_steepness_and_its_equilibrium():
    stock, state = unit_stock(
        example("jbg_redleg", {"biology.recruitment_shape": 1.5}).biology
    ).scaled(4000.0)
    spawners = np.asarray(run(stock, state, Forcing(np.ones((30, 1)), 1.0))[1].spawning_t)
    assert spawners.sum(axis=1) == pytest.approx(4000)
    recruits = [
        sum(stock.alpha * b / (stock.beta + b**1.5) for b in share * spawners[0])
        for share in (0.2, 1)
    ]
    assert recruits[0] / recruits[1] == pytest.approx(0.36)


def test_a_hyperstable_and_weighted_likelihood_equals_a_plain_loop():
    subject = simulated_subject(
        {"assessment.hyperstability": 0.8, "assessment.full_weight_days": 1000}
    )
    subject = replace(
        subject, periods=subject.periods.assign(year_sufficient=lambda p: p["year"] != 2015)
    )
    stock, ratios, weights = plain_stock(9000), [], []
    for year in YEARS:
        rows = subject.index.query("year == @year")
        _, available, _ = stock.year(
            plain_model.availability(year, *LETTERS),
            0.3 if year > 1980 else None,
            list(rows["catch_t"]),
        )
        for row in rows[rows["cpue_used"]].itertuples():
            ratios.append(math.log(row.standardised / available[row.period - 1] ** 0.8))
            weights.append(400 / 1000 if year == 2015 else 1)
    variance = np.average((ratios - np.average(ratios, weights=weights)) ** 2, weights=weights)
    x = np.array([math.log(9000), *np.log(LETTERS), *[0.3] * 41, 0.6, 0.8])
    assert estimation.components(subject.model, x)["cpue"] == pytest.approx(
        sum(weights) * (math.log(variance) + 1) / 2
    )


def test_with_hyperstability_the_tae_is_the_catch_over_the_expected_cpue(redleg):
    tables = calculate(
        example("jbg_redleg", AS_PUBLISHED | {"assessment.hyperstability": 0.8}),
        BUNDLED,
        ["assessment", "advice"],
        dict(redleg),
    )
    estimate, advice = (
        tables["assessment/parameters"].set_index("name")["estimate"],
        headline(tables),
    )
    stock = replayed(tables, estimate)
    effort = tables["sufficiency/periods"].query("year == 2021")["boat_days"].to_numpy() * [
        0,
        0,
        1,
        1,
    ]
    _, available, caught = stock.year([0, 0, 1, 0.5], f=advice["f_advised"] * effort / effort.sum())
    rate = estimate["catchability"] * tables["power/series"]["fishing_power"].iloc[-1]
    assert advice["tae"] == pytest.approx(
        sum(caught[s] / (rate * available[s] ** 0.8) for s in (2, 3)), rel=1e-3
    )


def replayed(tables, estimate):
    stock = plain_model.PlainStock(estimate["k_t"], sigma_r=estimate.get("recruitment_sigma", 0.8))
    for year in YEARS:
        catch = list(tables["cpue/index"].query("year == @year")["catch_t"])
        stock.year([0] * 4, estimate.get(f"deviation_{year}"), catch)
    return stock


@pytest.fixture(scope="module")
def risks(redleg):
    return calculate(REDLEG, BUNDLED, ["uncertainty", "risk"], dict(redleg))


def test_each_method_stands_beside_the_other_as_it_would_advise(risks, redleg):
    swapped = example("jbg_redleg", {"assessment.estimation.method": "penalised"})
    swapped = calculate(swapped, BUNDLED, ["assessment", "advice"], dict(redleg))
    intervals, figures = risks["risk/intervals"], ["value", "lower", "upper"]
    for method, tables in (("random_effects", risks), ("penalised", swapped)):
        own = intervals[intervals["method"] == method].set_index("quantity")[figures]
        assert {"tae", "b_mey", "b_over_bmsy"} <= set(own.index)
        advised = tables["advice/summary"].set_index("quantity").loc[own.index, figures]
        np.testing.assert_allclose(own, advised, rtol=1e-6)
    assert risks["risk/notes"].empty
    assessment = risks["risk/shares"].query("quantity == 'tae' and stage == 'assessment'")
    tae = risks["advice/summary"].query("quantity == 'tae'")
    np.testing.assert_allclose(assessment[figures], tae[figures], rtol=1e-6)


def test_fishing_powers_share_matches_whole_assessments_of_drawn_series(risks):
    covariance = risks["power/covariance"].pivot(
        index="year", columns="other_year", values="covariance"
    )
    rng, series, taes = np.random.default_rng(0), risks["power/series"], []
    # Matched to the covariance exactly, but for directions beyond the 15th.
    variances, axes = np.linalg.eigh(covariance)
    scores = np.linalg.qr(rng.normal(size=(15, 15)))[0] * np.sqrt(15)
    for shift in scores * np.sqrt(variances[-15:]) @ axes[:, -15:].T:
        drawn = risks | {
            "power/series": series.assign(
                fishing_power=series["fishing_power"] * np.exp(shift / 10)
            )
        }
        taes.append(
            headline(calculate(REDLEG, BUNDLED, ["cpue", "assessment", "advice"], drawn))["tae"]
        )
    shares = risks["risk/shares"].query("quantity == 'tae'").set_index("stage")
    spread = 10 * np.sqrt(np.mean((np.array(taes) - headline(risks)["tae"]) ** 2))
    assert shares.loc["power", "se"] == pytest.approx(spread, rel=0.02)
    assert list(shares.index) == ["split", "power", "assessment", "all"]
    assert shares["share"][:3].sum() == pytest.approx(1)


def test_the_decision_table_matches_a_plain_projection_when_the_state_is_known(risks):
    certain = risks | {
        "uncertainty/covariance": risks["uncertainty/covariance"].assign(covariance=0.0)
    }
    table = calculate(
        example("jbg_redleg", {"uncertainty.efforts": [0, 600], "uncertainty.draws": 20_000}),
        BUNDLED,
        ["risk"],
        certain,
    )["risk/decision"]
    estimate = risks["assessment/parameters"].set_index("name")["estimate"]
    effort = risks["sufficiency/periods"].query("year == 2021")["boat_days"].to_numpy() * [
        0,
        0,
        1,
        1,
    ]
    f = (
        600
        * estimate["catchability"]
        * risks["power/series"]["fishing_power"].iloc[-1]
        * effort
        / effort.sum()
    )
    start, outcomes = replayed(risks, estimate), []
    sigma_r, fitted = estimate["recruitment_sigma"], estimate.filter(like="deviation_")
    mean = np.log(np.exp(fitted - sigma_r**2 / 2).mean())  # the future is like the past
    for deviation in mean + sigma_r * stats.norm.ppf((np.arange(400) + 0.5) / 400):
        stock = plain_model.PlainStock.__new__(plain_model.PlainStock)
        vars(stock).update(vars(start), spawners=list(start.spawners))
        spawners, _, caught = stock.year([0, 0, 1, 0.5], deviation, f=f)
        outcomes.append((sum(caught), spawners >= headline(risks)["b_msy"]))
    catch_t, above = np.mean(outcomes, axis=0)
    assert list(table["catch_t"]) == pytest.approx([0, catch_t], rel=0.02)
    assert table["p_above_bmsy"][1] == pytest.approx(above, abs=0.015)
    assert table["p_below_blim_after"][0] < table["p_below_blim_after"][1]
