"""The regional model against a plain loop, and against the plain delay-difference model."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from scipy import optimize

from prawnstock.stocks.delay_difference.settings import DelayDifferenceSettings
from prawnstock.stocks.delay_difference.subject import DelaySubject
from prawnstock.stocks.series import Series
from support.plain_cohorts import BIOLOGY
from support.plain_regions import Stocks, fishery
from support.regions import DRIVERS, stage, subject

MARKET = {"price": 20, "per_day": 2000, "labour_share": 0.25, "per_kg": 1}
STUDY = {
    "drivers": DRIVERS,
    "hindcast_years": 1,
    "scenarios": {"dry": {"driver": "flow", "multiplier": 0.9}},
    "economics": {"market": MARKET, "free_years": 1, "cost_multipliers": {"b": 1.2}},
    "projection_years": 10,
}


@pytest.fixture(scope="module")
def simulated():
    return fishery(1)


@pytest.fixture(scope="module")
def found(simulated):
    return stage(simulated[0], **STUDY)


def test_one_region_with_no_driver_has_the_plain_model_s_dynamics():
    own = subject(fishery(2, 8, 1)[0])
    days, recruits = own.catches.effort[0, 0], np.linspace(-5, -3, 8)
    plain = DelaySubject(
        Series(own.catches.years, own.catches.catch_t[0], {"fleet": days}, days, days > 0),
        DelayDifferenceSettings(biology=BIOLOGY, driven_by="effort"),
    ).model
    x = np.append(np.zeros(own.size), recruits)
    x[np.r_[(*(own.places[n] for n in ("catchability", "season", "starting_factor")),)]] = (
        shared
    ) = [-8, 1, 2, -0.3]

    @jax.jit
    def both(model):
        ours = model.stocks(model.traits(jnp.array(x))).responses.history(
            model.recruits(jnp.array(x))
        )
        return ours[:-1], plain.history(jnp.array([*shared, *recruits]))[:-1]

    for ours, theirs in zip(*both(own.model), strict=True):
        np.testing.assert_allclose(ours[0], theirs, rtol=1e-11)


def test_recruits_spawners_and_catchability_are_recovered(simulated, found):
    _, truth, stocks = simulated
    for name in ("recruits", "spawners"):
        rows = found["stocks"].query(f"quantity == '{name}_millions'").merge(truth)
        assert len(rows) == len(truth)
        np.testing.assert_allclose(rows["value"], rows[name], rtol=0.15)
    estimates = found["parameters"].set_index("name")["value"]
    np.testing.assert_allclose(estimates["catchability"], stocks.q, rtol=0.15)
    assert estimates["recruitment_peak"] == pytest.approx(0.2, abs=0.02)
    assert estimates["catch_correlation"] == pytest.approx(0.5, abs=0.1)


def test_the_real_driver_is_chosen_and_its_effect_recovered(found):
    fits, effect = found["fits"].set_index("model"), found["effects"].set_index("driver")["value"]
    assert "flow" in fits.loc[fits["chosen"], "drivers"].item()
    assert np.log(effect["flow"]) == pytest.approx(0.3, abs=0.12)


def fitted_stocks(simulated, found):
    """The plain loop with the fitted values, run through the fitted years."""
    value = found["parameters"].set_index("name")["value"]
    stocks = Stocks(
        value["unfished_recruits"].to_numpy(),
        value["catchability"].to_numpy(),
        steepness=value["steepness"],
    )
    recruits = found["stocks"].query("quantity == 'recruits_millions'").dropna(subset="region")
    recruits = recruits.pivot(index="year", columns="region", values="value").to_numpy()
    days = simulated[0]["ingest/regional_catch"]["boat_days"].to_numpy().reshape(-1, 2, 52)
    return stocks, recruits, days


def test_depletion_is_that_of_the_plain_loop_with_and_without_fishing(simulated, found):
    left = []
    for fishing in (1, 0):
        stocks, recruits, days = fitted_stocks(simulated, found)
        for year in range(-4, 0):
            stocks.year(recruits[year], fishing * days[year])
        left.append(stocks.spawners)
    last = found["stocks"].query("quantity == 'depletion' and year == year.max()")
    expected = [*left[0] / left[1], left[0].sum() / left[1].sum()]
    np.testing.assert_allclose(last["value"], expected, rtol=0.01)


def long_run(simulated, found, days, on_recruits=1.0, years=10):
    """Each year's profit and catch, by region."""
    stocks, recruits, past = fitted_stocks(simulated, found)
    for year in range(-3, 0):
        stocks.year(recruits[year], past[year])
    pattern = past[-5:].sum(axis=0) / past[-5:].sum(axis=(0, 2))[:, None]
    catch_t = np.array(
        [
            stocks.year(on_recruits * stocks.expected(), days[:, None] * pattern).sum(axis=1)
            for _ in range(years)
        ]
    )
    return 1000 * catch_t * (20 * 0.75 - 1) - 2000 * np.array([1, 1.2]) * days, catch_t


def test_the_optimum_is_that_of_a_search_in_the_plain_loop(simulated, found):
    weights = 1.05 ** -np.arange(10.0) / np.append(np.ones(9), 0.05)
    last = found["optimum"].query("year == year.max()")
    for region, ours in enumerate(last["boat_days"]):

        def loss(days, region=region):
            return -weights @ long_run(simulated, found, np.full(2, days))[0][:, region]

        best = optimize.minimize_scalar(loss, bounds=(0, 8000), options={"xatol": 5})
        assert ours == pytest.approx(best.x, rel=0.03)
    profit = long_run(simulated, found, last["boat_days"].to_numpy())[0]
    np.testing.assert_allclose(last["profit"], profit[-1], rtol=0.03)


def test_less_flow_cuts_the_catch_as_in_the_plain_loop(simulated, found):
    """The flow has a mean of 10 and a standard deviation of 1, so the scenario takes one off."""
    recent = found["optimum"].query("year == year.max()")["recent_days"].to_numpy()
    effect = found["effects"].set_index("driver").loc["flow", "value"]
    usual, dry = (long_run(simulated, found, recent, f)[1][-1] for f in (1, 1 / effect))
    ours = found["scenarios"].query("quantity == 'catch_t' and year == year.max()")
    np.testing.assert_allclose(ours["value"], [*dry / usual, dry.sum() / usual.sum()], rtol=0.01)


@pytest.mark.slow
def test_a_hindcast_does_not_see_the_year_that_it_predicts(simulated, found):
    catch = simulated[0]["ingest/regional_catch"]
    doubled = catch["catch_kg"] * np.where(catch["year"] == catch["year"].max(), 2, 1)
    other = stage(simulated[0] | {"ingest/regional_catch": catch.assign(catch_kg=doubled)}, **STUDY)
    last = "year == year.max() and model == 'flow'"
    before, after = (tables["hindcast"].query(last)["over_model"] for tables in (found, other))
    np.testing.assert_allclose(after, 2 * before, rtol=1e-3)


@pytest.mark.parametrize("acts_on", ["mortality", "catchability"])
def test_a_driver_of_mortality_or_catchability_is_recovered(acts_on):
    drivers = DRIVERS | {"flow": {"series": "flow", "acts_on": acts_on}}
    own = subject(fishery(3, effect=0.2, acts_on=acts_on)[0], drivers=drivers)
    fit = own.fit(("flow",))
    assert not fit.fault(1e-3)
    assert fit.x[own.position("flow")] == pytest.approx(0.2, abs=0.05)


def test_a_region_with_few_data_borrows_its_catchability():
    tables, _, stocks = fishery(4)
    catch = tables["ingest/regional_catch"]
    thin = (catch["region"] == "B") & ~((catch["week"] == 35) & (catch["year"] % 4 == 0))
    catch.loc[thin, ["catch_kg", "boat_days"]] = 0.0
    own = subject(tables, drivers=DRIVERS)
    fit = own.fit()
    assert not fit.fault(1e-3)
    assert np.sqrt(fit.covariance[1, 1]) == pytest.approx(0.3 * np.sqrt(2), rel=0.1)
    assert np.exp(fit.x[1]) == pytest.approx(stocks.q[0], rel=0.3)


def test_a_fit_that_failed_gives_no_result(simulated):
    tables = stage(simulated[0], **STUDY, max_iterations=1)
    assert "gradient" in tables["fits"]["failure"].item()
    assert tables["fits"]["aic"].isna().all()
    assert all(table.empty for name, table in tables.items() if name not in ("fits", "notes"))
