"""The production model with indices, and as a `StockModel`."""

import math
from dataclasses import replace

import numpy as np
import pytest

from prawnstock.errors import FitError, InputError, SettingsError
from prawnstock.numerics.estimation import components
from prawnstock.stocks.production.settings import ReplaySettings
from prawnstock.stocks.series import Index, Series
from support import two_indices_production as two
from support.plain_model import REDLEG, PlainStock


@pytest.fixture(scope="module")
def model():
    return two.model(two.simulated(0)[0])


@pytest.fixture(scope="module")
def assessment(model):
    return model.assess()


@pytest.fixture(scope="module")
def replayed(model, assessment):
    """The fit's estimates with no errors, and the plain stock that they leave."""
    own = estimates(assessment)
    given = ReplaySettings(
        k_t=own["k_t"], deviations={y: own[f"deviation_{y}"] for y in two.YEARS[1:].tolist()}
    )
    model = two.model(model.series, {"assessment.recruitment.sigma": own["recruitment_sigma"]})
    return model.replayed(given), plain_history(model.series, own)[0]


def estimates(assessment):
    return assessment["parameters"].set_index("name")["estimate"]


def plain_history(series, own):
    """The stock at the end, and its whole biomass by year and quarter."""
    stock = PlainStock(own["k_t"], REDLEG, own["recruitment_sigma"])
    biomass_t = {
        year: stock.year([1] * 4, own.get(f"deviation_{year}"), catch_t)[1]
        for year, catch_t in zip(series.years, series.catch_t, strict=True)
    }
    return stock, biomass_t


def status(stock):
    return stock.biomass_t[:, -1] / stock.points.b_msy


def test_each_index_is_its_q_times_the_whole_stock_with_its_own_error(model, assessment):
    own, table = estimates(assessment), assessment["indices"]
    biomass_t = plain_history(model.series, own)[1]
    for name, (years, quarter, _, cv, _) in two.SURVEYS.items():
        rows, added = table[table["series"] == name], own[f"index_sd_{name}"]
        seen = [biomass_t[y][quarter - 1] if quarter else np.mean(biomass_t[y]) for y in years]
        predicted = own[f"index_q_{name}"] * np.array(seen)
        sd = math.sqrt(math.log(1 + cv**2) + added**2)
        assert list(rows["year"]) == list(years)
        assert list(rows["period"].fillna(0)) == [quarter] * len(years)
        assert list(rows["predicted"]) == pytest.approx(predicted, rel=1e-7)
        assert list(rows["log_sd"]) == pytest.approx([sd] * len(years))
        misfit = (math.log(sd) + np.log(rows["observed"] / predicted) ** 2 / (2 * sd**2)).sum()
        prior = 0.001 * (math.log(added**2) + added**-2)
        parts = assessment["objective"].set_index("component")["value"]
        assert parts[f"index {name}"] == pytest.approx(misfit + prior)


@pytest.mark.parametrize(
    "method", ["random_effects", "penalised", pytest.param("laplace", marks=pytest.mark.slow)]
)
def test_a_falling_second_index_pulls_the_status_down(model, assessment, method):
    model = two.model(model.series, {"assessment.estimation.method": method})
    first, second = model.series.indices
    biomass_t = plain_history(model.series, estimates(assessment))[1]
    seen = [np.mean(biomass_t[year]) for year in second.year]
    steady = replace(second, period=0 * second.period, value=np.array(seen))
    fallen = replace(steady, value=steady.value * 0.8 ** (second.year - 2017).clip(min=0))
    both = (replace(model.series, indices=(first, own)) for own in (steady, fallen))
    fits = [model.with_series(series).assess() for series in both]
    before, after = (np.median(status(model.stock(fit))) for fit in fits)
    assert after < 0.95 * before
    # One deviation a year could match every value of the annual index.
    assert estimates(fits[0])["index_sd_annual"] > 0.1


def test_a_peel_sees_no_later_value_of_an_index(model, assessment):
    subject = model.subject(assessment)
    x = subject.parameters.starts[0]
    doubled = tuple(
        replace(own, value=np.where(own.year > 2015, 2, 1) * own.value) for own in subject.indices
    )
    other = replace(subject, indices=doubled)
    assert components(other.model, x) != components(subject.model, x)
    assert components(other.until(2015).model, x) == components(subject.until(2015).model, x)

    early = subject.until(2004)  # with two values of the second index
    fit = early.fit()
    assert not fit.fault(model.max_gradient)
    quarters = {"Q1", "Q2", "Q3", "Q4", "Index annual"}
    assert set(subject.observations(fit.x, early)["series"]) == quarters
    assert set(subject.observations(x, subject)["series"]) == quarters | {"Index recruits, Q1"}


def test_the_medians_of_the_draws_are_the_estimates(model, assessment):
    stock, trajectory = model.stock(assessment), assessment["trajectory"]
    for column, share in (("spawning_biomass_t", 0.5), ("lower", 0.05), ("upper", 0.95)):
        assert np.quantile(stock.biomass_t, share, axis=0) == pytest.approx(
            trajectory[column], rel=1e-5 if share == 0.5 else 0.05
        )


def test_a_projection_equals_a_plain_loop(model, replayed):
    (tables, plain), shares, shocks = replayed, np.array([0, 0.2, 0.5, 0.3]), [0.7, 0, -1.2]
    ours = model.stock(tables, 10 * shares).project(2000, 3, "effort", shocks)
    f = 2000 * estimates(tables)["catchability"]
    for i, shock in enumerate(shocks):
        deviation = plain.sigma_r * shock if shock else None
        spawning_t, _, caught = plain.year(two.AVAILABILITY, deviation, f=f * shares)
        assert np.array(ours)[:, -1, i] == pytest.approx([spawning_t, sum(caught), 2000, f], 1e-7)


def test_msy_is_the_plain_loops_and_fmsy_leads_to_it(model, assessment):
    stock = model.stock(assessment)
    scale, points = stock.points.b_0 / two.K, stock.points
    msy, b_msy, f_msy = two.true_points()
    assert np.median(points.b_0) == pytest.approx(estimates(assessment)["k_t"], rel=1e-5)
    assert np.array(points[:3]) == pytest.approx(
        np.array([msy * scale, b_msy * scale, f_msy + 0 * scale]), rel=1e-4
    )
    settled = stock.project(points.f_msy, 120)
    assert settled.biomass_t[:, -1] == pytest.approx(points.b_msy, rel=1e-4)
    assert settled.catch_t[:, -1] == pytest.approx(points.msy, rel=1e-4)


def test_records_have_the_catch_and_errors_of_the_fit_and_can_be_fitted(model, assessment):
    stock, own = model.stock(assessment).take([0] * 1000), estimates(assessment)
    f, shocks = np.full(1000, 0.8), np.full(1000, 0.5)
    records = stock.dynamics.records(f, shocks, 2021, np.random.default_rng(0))
    year = stock.advance(f, "f", shocks)[1]
    assert records[0].catch_t.sum() == pytest.approx(year.catch_t[0])
    errors = np.log([r.total_effort / (year.effort[0] * two.SHARES) for r in records])
    assert (errors.mean(), errors.std()) == pytest.approx((0, own["observation_sigma"]), abs=0.02)
    spread = np.log([r.indices[1].value for r in records]).std()
    assert spread == pytest.approx(assessment["indices"]["log_sd"].iloc[-1], rel=0.1)

    longer = model.with_series(model.series.followed_by(records[0])).subject({})
    assert longer.years[-1] == 2021
    assert longer.model.observation_count == assessment["fit"]["observations"].item() + 6


def test_an_index_that_ended_long_ago_is_not_measured_again(model, assessment):
    first, second = model.series.indices
    ended = model.with_series(
        replace(model.series, indices=(first.rows(first.year < 2010), second))
    )
    dynamics = ended.stock(assessment).dynamics
    record = dynamics.records(np.ones(1000), np.zeros(1000), 2021, np.random.default_rng(0))[0]
    assert [list(index.period) for index in record.indices] == [[], [1]]


def test_simulated_data_keep_the_design_and_scatter_about_their_truth(model, assessment):
    series, truth = model.simulate(assessment, np.random.default_rng(1))
    own, real = estimates(assessment), model.series
    assert len(truth) == 1
    assert truth.points.b_0 == pytest.approx([own["k_t"]])
    assert series.total_effort == pytest.approx(real.total_effort)
    assert [list(index.year) for index in series.indices] == [list(i.year) for i in real.indices]
    # A quarter's fished proportion is q times its effort, with the CPUE's error.
    errors = np.log(truth.f[0] / (own["catchability"] * real.total_effort.sum(axis=1)))
    assert errors.std() == pytest.approx(own["observation_sigma"] / 2, rel=0.35)
    refit = model.with_series(series).assess()
    for name in ("index_sd_annual", "observation_sigma"):
        assert estimates(refit)[name] == pytest.approx(own[name], rel=0.4)
    assert np.corrcoef(truth.biomass_t[0], refit["trajectory"]["spawning_biomass_t"])[0, 1] > 0.9


def test_cpue_given_as_an_index_gives_the_same_stock_but_no_effort(model, assessment):
    real, quarters = model.series, np.tile([1, 2, 3, 4], two.YEARS.size)
    values = (real.cpue / two.AVAILABILITY).ravel()
    cpue = Index("cpue", two.YEARS.repeat(4), quarters, values, 0 * values, 4)
    series = replace(Series.of_catch(two.YEARS, real.catch_t), indices=(cpue, *real.indices))
    alone = model.with_series(series)
    tables = alone.assess()
    assert tables["fit"]["observations"].item() == 120 + 28 + 18
    assert not {"catchability", "observation_sigma"} & set(tables["parameters"]["name"])
    assert tables["trajectory"].to_numpy() == pytest.approx(
        assessment["trajectory"].to_numpy(), 1e-3
    )
    stock = alone.stock(tables)
    year = stock.advance(100, "catch_t")[1]
    assert year.catch_t == pytest.approx(100)
    assert np.isnan(year.effort).all()
    simulated, truth = alone.simulate(tables, np.random.default_rng(0))
    assert not simulated.has_effort
    assert truth.f[0] == pytest.approx(np.median(stock.f, axis=0), rel=1e-4)


def test_what_cannot_be_fitted_or_projected_is_refused(model, assessment):
    with pytest.raises(FitError, match="scale"):
        model.stock(assessment | {"fit": assessment["fit"].assign(scale_known=False)})
    with pytest.raises(SettingsError, match="each of 4 periods"):
        model.stock(assessment, np.ones(12))
    annual = Series.of_catch(two.YEARS, model.series.catch_t.sum(axis=1, keepdims=True))
    with pytest.raises(InputError, match="Give it by period"):
        model.with_series(annual).design()
