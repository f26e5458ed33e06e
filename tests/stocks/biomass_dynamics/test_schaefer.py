import jax
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from prawnstock.engine.settings.common import Calendar
from prawnstock.errors import InputError
from prawnstock.numerics.estimation import components
from prawnstock.numerics.estimation.mcmc import Posterior
from prawnstock.stocks.biomass_dynamics.fitting import assess_stocks, from_stock
from prawnstock.stocks.biomass_dynamics.posterior import Filtered, model_of
from prawnstock.stocks.biomass_dynamics.settings import BiomassDynamicsSettings, SchaeferPriors

PRIORS = {
    "log_k": {"mean": 7, "sd": 1.5},
    "log_r": {"mean": -0.7, "sd": 0.7, "between_areas": {"shape": 3, "rate": 0.2}},
    "log_q": {"mean": -9, "sd": 3},
    "process": {"shape": 2, "rate": 0.01},
    "observation": {"shape": 1, "rate": 0.02},
}


def plain_log_density(parts, catch_t, cpue):
    """Of the logs of every parameter, by eqs 19-21."""

    def of_variance(log_variance, prior):
        precision = np.exp(-log_variance)
        return stats.gamma.logpdf(precision, prior["shape"], scale=1 / prior["rate"]) + np.log(
            precision
        )

    total, priors = 0.0, [PRIORS[name] for name in ("log_k", "log_r", "log_q", "log_q")]
    for area, logs in enumerate(parts["traits"]):
        (k, r, *q), (process, *errors) = np.exp(logs), parts["variances"][area]
        biomass, expected = k * np.exp(parts["depletion"][area]), k
        for year, tonnes in enumerate(biomass):
            total += stats.norm.logpdf(np.log(tonnes / expected), 0, np.exp(process / 2))
            expected = tonnes + r * tonnes * (1 - tonnes / k) - catch_t[area, year]
            for rate, own_q, error in zip(cpue[area, :, year], q, errors, strict=True):
                if rate > 0:
                    total += stats.norm.logpdf(np.log(rate / own_q / tonnes), 0, np.exp(error / 2))
        total += (
            of_variance(process, PRIORS["process"])
            + of_variance(np.array(errors), PRIORS["observation"]).sum()
        )
    for i, prior in enumerate(priors):
        centre = parts["traits"][0, i]
        if len(catch_t) > 1:
            centre, spread = parts["means"][i], parts["spreads"][i]
            total += stats.norm.logpdf(parts["traits"][:, i], centre, np.exp(spread / 2)).sum()
            total += of_variance(spread, prior.get("between_areas", {"shape": 2, "rate": 0.5}))
        total += stats.norm.logpdf(centre, prior["mean"], prior["sd"])
    return total


def made_up(areas):
    rng = np.random.default_rng(areas)
    catch_t, cpue = rng.uniform(20, 150, (areas, 6)), rng.uniform(0.05, 0.15, (areas, 2, 6))
    cpue[0, 1, 2] = np.nan
    model = model_of(catch_t, cpue, SchaeferPriors(**PRIORS))
    centres = {
        "traits": [7, -0.7, -9, -9],
        "variances": -3,
        "depletion": -0.3,
        "means": [7, -0.7, -9, -9][: 4 * (areas > 1)],
        "spreads": -1,
    }
    xs = [
        np.concatenate(
            [rng.normal(centres[name], 0.2, shape).ravel() for name, shape in model.shapes.items()]
        )
        for _ in range(2)
    ]
    return model, xs, catch_t, cpue


@pytest.mark.parametrize("areas", [1, 3])
def test_the_posterior_equals_a_plain_loop_up_to_a_constant(areas):
    model, xs, catch_t, cpue = made_up(areas)
    ours = [-sum(components(model, x).values()) for x in xs]
    plain = [plain_log_density(model.unpack(x), catch_t, cpue) for x in xs]
    assert ours[1] - ours[0] == pytest.approx(plain[1] - plain[0], abs=1e-3)


@pytest.mark.parametrize("areas", [1, 3])
def test_inverse_k_weights_the_posterior_by_one_over_k(areas):
    rng = np.random.default_rng(3)
    data = rng.uniform(20, 80, (areas, 6)), rng.uniform(0.05, 0.1, (areas, 2, 6))
    plain, weighted = (
        model_of(*data, SchaeferPriors(**PRIORS, inverse_k=chosen)) for chosen in (False, True)
    )
    points = rng.normal(size=(2, sum(np.prod(shape) for shape in plain.shapes.values())))
    gaps = [components(weighted, x)["priors"] - components(plain, x)["priors"] for x in points]
    parts = plain.unpack(points)
    log_k = parts["means"][:, 0] if areas > 1 else parts["traits"][:, 0, 0]
    assert gaps[1] - gaps[0] == pytest.approx(log_k[1] - log_k[0])


def test_the_samplers_change_of_variables_has_its_jacobian():
    model, (x, _), *_ = made_up(3)
    slopes, stretch = jax.jit(jax.jacfwd(Filtered(model).restore, has_aux=True))(x)
    assert np.linalg.slogdet(slopes)[1] == pytest.approx(stretch)


def one_stock():
    """K is 1,000 and r is 0.5. It is fished down, and recovers."""
    rng, biomass, rows = np.random.default_rng(1), 1000.0, []
    for year, share in enumerate(np.interp(range(40), [0, 15, 22, 39], [0, 0.45, 0.05, 0.2]), 1980):
        rows.append((year, share * biomass, 1e-4 * biomass * rng.lognormal(0, 0.1)))
        biomass = (
            biomass + 0.5 * biomass * (1 - biomass / 1000) - share * biomass
        ) * rng.lognormal(0, 0.05)
    return pd.DataFrame(rows, columns=["year", "catch_t", "cpue"])


def test_a_single_stock_is_recovered():
    stocks = from_stock(one_stock(), Calendar(first_year=1980), "blue")
    tables = assess_stocks(stocks, BiomassDynamicsSettings(priors=PRIORS, interval_level=0.99))
    assert tables["fit"]["failure"].item() == ""
    found = tables["parameters"].set_index("name")
    for name, truth in {"k": 1000, "r": 0.5, "msy": 125, "q_fleet": 1e-4}.items():
        assert found.loc[name, "lower"] < truth < found.loc[name, "upper"]
    assert found.loc["msy", "value"] == pytest.approx(125, rel=0.1)


def test_a_trajectory_is_the_sum_over_areas_in_the_same_draw(monkeypatch):
    def scattered(model, settings):
        size = sum(np.prod(shape) for shape in model.shapes.values())
        return Posterior.of(np.random.default_rng(1).normal(size=(4, 1000, size)), 0)

    monkeypatch.setattr("prawnstock.stocks.biomass_dynamics.fitting.draw", scattered)
    stock = from_stock(one_stock(), Calendar(first_year=1980), "blue")
    stocks = pd.concat([stock, stock.assign(area="another")])
    tables = assess_stocks(stocks, BiomassDynamicsSettings(priors=PRIORS))
    draws = tables["draws"].pivot(index=["draw", "area"], columns="name", values="value")
    tonnes = tables["trajectories"].pivot(index="draw", columns="year", values="biomass_t")
    last = (draws["k"] * draws["b_over_k"]).groupby("draw").sum()
    pd.testing.assert_series_equal(tonnes.iloc[:, -1], last, check_names=False)
    assert (tonnes.shape[0], tonnes.columns[0]) == (400, 1980)


def test_a_missing_year_is_named():
    with pytest.raises(InputError, match=r"inputs\.stock lacks 1985"):
        from_stock(one_stock().query("year != 1985"), Calendar(first_year=1980), "blue")
