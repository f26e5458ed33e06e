"""The delay-difference model with indices, and as a stock that can be projected and simulated."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED, report_sources
from prawnstock.engine.pipeline import calculate
from prawnstock.errors import FitError, InputError
from prawnstock.harvest.yields.points import estimate_yields
from prawnstock.numerics.estimation import components
from prawnstock.report.document.fill import Filler
from prawnstock.stocks.delay_difference.draws import Draws
from prawnstock.stocks.delay_difference.dynamics import season_of
from support import plain_cohorts as plain
from support import plain_delay
from support.files import write
from support.plain_delay import SEASON, model, simulated
from support.reports import results_from


def two_fleets(series):
    """The second does none of the fishing at first, and 60% of it in the last five years."""
    share, days = np.minimum(np.arange(39) / 50, 0.6)[:, None], series.total_effort
    return replace(series, effort={"a": (1 - share) * days, "b": share * days})


MODELS = {
    "catch": lambda: model(simulated(0)[0]),
    "no effort": lambda: model(simulated(0, with_effort=False)[0]),
    "effort": lambda: model(two_fleets(simulated(0)[0]), driven_by="effort"),
}


CASES = ["catch", "no effort", pytest.param("effort", marks=pytest.mark.slow)]


@cache
def fit_of(case):
    own = MODELS[case]()
    return own, own.assess()


def estimates(assessment):
    return assessment["parameters"].set_index("name")["estimate"]


def status(stock):
    return stock.biomass_t[:, -1] / stock.points.b_msy


@pytest.mark.parametrize("case", CASES)
def test_the_likelihood_of_the_indices_equals_a_sum_by_hand(case):
    subject = MODELS[case]().subject({})
    series, q, sd = subject.series, {"annual": 2.5, "survey": 0.03}, {"annual": 0.2, "survey": 0.1}
    recruits, by_effort = np.linspace(50, 70, 39), case == "effort"
    logs = np.log([*2e-4 * recruits, *np.array([*q.values()]) / 2e-4, *sd.values()])
    x = np.r_[np.log([2e-4] * (1 + by_effort)), season_of(plain.PEAK, plain.CONCENTRATION), 0, logs]
    stock = plain.Cohorts(50, SEASON, 14)
    years = [
        stock.year(number, **({"f": 2e-4 * days} if by_effort else {"catch": caught}))
        for number, days, caught in zip(recruits, series.total_effort, series.catch_t, strict=True)
    ]
    ours, precision = components(subject.model, x), np.zeros(39)
    for index in series.indices:
        total = 0
        for i, (year, month) in enumerate(zip(index.year - 1980, index.period, strict=True)):
            means = [row["mean"] for row in years[year]]
            expected = q[index.name] * (means[month - 1] if month else sum(means) / 12)
            variance = sd[index.name] ** 2 + index.variance[i]
            total += (math.log(variance) + math.log(index.value[i] / expected) ** 2 / variance) / 2
            precision[year] += 1 / variance
        assert ours[f"index_{index.name}"] == pytest.approx(total, rel=1e-8)
    if case == "no effort":
        assert "cpue" not in ours
        assert ours["restriction"] == pytest.approx(np.log(precision).sum() / 2)


@pytest.mark.parametrize("case", CASES)
def test_each_index_gets_its_own_catchability_and_error(case):
    own, assessment = fit_of(case)
    truth = {
        "q_annual": plain_delay.ANNUAL_Q,
        "q_survey": plain_delay.SURVEY_Q,
        "sd_annual": plain_delay.ANNUAL_SD,
        "sd_survey": plain_delay.SURVEY_SD,
    }
    found = assessment["parameters"].set_index("name")
    for name, value in truth.items():
        estimate, se = found.loc[name, ["estimate", "se"]]
        assert abs(math.log(estimate / value)) < 3 * se / estimate < 0.7
    assert ("observation_sigma" in found.index) == own.series.has_effort
    rows = assessment["indices"].query("series == 'survey'")
    np.testing.assert_allclose(rows["observed"], own.series.indices[1].value)
    scores = np.log(rows["observed"] / rows["predicted"]) / rows["log_sd"]
    assert 0.8 < np.sqrt((scores**2).mean()) < 1.1


def test_a_falling_second_index_pulls_the_status_down():
    own, assessment = fit_of("no effort")
    annual, survey = own.series.indices
    falling = replace(annual, value=annual.value * 0.85 ** (annual.year - 2013).clip(min=0))
    other = own.with_series(replace(own.series, indices=(falling, survey)))
    before, after = (
        np.median(status(s)) for s in (own.stock(assessment), other.stock(other.assess()))
    )
    assert after < 0.8 * before


def test_a_peel_ignores_later_values_and_an_index_that_has_not_begun():
    own = fit_of("no effort")[0]
    spoilt = [replace(i, value=i.value * np.where(i.year > 1994, 9, 1)) for i in own.series.indices]
    cuts = [
        own.with_series(replace(own.series, indices=tuple(indices))).subject({}).until(1994)
        for indices in (own.series.indices, spoilt)
    ]
    first, second = (cut.fit() for cut in cuts)
    assert not first.fault(1e-4)
    np.testing.assert_allclose(first.x, second.x)
    assert list(cuts[0].years[cuts[0].paired]) == list(range(1981, 1995))
    seen = own.subject({}).observations(first.x, cuts[0]).groupby("series")["year"].max()
    assert dict(seen) == {"annual": 2018} | {f"survey Q{n}": 2015 for n in (1, 2, 3, 4)}


def test_annual_indices_alone_are_refused():
    series = simulated(0, with_effort=False)[0]
    with pytest.raises(InputError, match="biomass_dynamics"):
        model(replace(series, indices=series.indices[:1])).design()


def test_an_index_may_not_have_the_name_of_a_fleet():
    own = MODELS["effort"]()
    indices = (replace(own.series.indices[0], name="b"),)
    with pytest.raises(InputError, match="also a fleet"):
        own.with_series(replace(own.series, indices=indices)).design()


@pytest.mark.parametrize("case", CASES)
def test_a_projection_equals_an_age_structured_calculation(case):
    own, assessment = fit_of(case)
    series, by_effort = own.series, case == "effort"
    stock = own.stock(assessment, plain.MONTHLY_EFFORT).take(7)
    # The draw's parameters, and its own history from them.
    dynamics, subject = stock.dynamics, own.subject(assessment)
    alpha, beta, sigma, season = (values[0] for values in dynamics.recruitment)
    q = dynamics.sampling.q[0]
    recruits = Draws.of(subject, assessment, 200).past.recruits[8]
    cohorts = plain.Cohorts(recruits[0], list(season), 14)
    for year, number in enumerate(recruits):
        if by_effort:
            rates = q[0] * series.effort["a"][year] + q[1] * series.effort["b"][year]
            rows = cohorts.year(number, f=rates)
        else:
            rows = cohorts.year(number, catch=series.catch_t[year])
            rates = [-math.log(1 - r["catch"] / (r["mean"] + r["catch"] / 2)) for r in rows]
        assert stock.f[0, year] == pytest.approx(sum(rates))

    shocks, rates = [1.0, -2.0, 0.5], 1.3 * plain.MONTHLY_EFFORT
    ours = stock.project(1.3, 3, shocks=shocks)
    for year, shock in enumerate(shocks):
        spawners = plain.spawners(rows)
        number = spawners / (alpha + beta * spawners) * math.exp(sigma * shock)
        rows = cohorts.year(
            number, **({"f": rates} if by_effort else {"share": 1 - np.exp(-rates)})
        )
        effort = {
            "catch": sum(row["catch"] / (q[0] * row["mean"]) for row in rows),
            "no effort": math.nan,
            "effort": 1.3 / (0.4 * q[0] + 0.6 * q[-1]),
        }[case]
        expected = [sum(r["mean"] for r in rows) / 12, sum(r["catch"] for r in rows), effort, 1.3]
        np.testing.assert_allclose([values[0, year] for values in ours], expected, rtol=1e-8)


@pytest.mark.parametrize(
    ("case", "curve", "pattern"),
    [
        ("catch", "beverton_holt", None),
        ("no effort", "ricker", None),
        pytest.param("effort", "ricker", np.arange(12) / 66, marks=pytest.mark.slow),
    ],
)
def test_fishing_at_fmsy_leads_to_bmsy_and_msy(case, curve, pattern):
    own, assessment = fit_of(case)
    own = model(own.series, driven_by=own.settings.driven_by, yields={"draws": 200, "curve": curve})
    stock = own.stock(assessment, pattern)
    years = stock.project(stock.points.f_msy, 100)
    np.testing.assert_allclose(years.biomass_t[:, -1], stock.points.b_msy, rtol=1e-6)
    np.testing.assert_allclose(years.catch_t[:, -1], stock.points.msy, rtol=1e-6)


@pytest.mark.parametrize("case", ["catch", "no effort"])
def test_the_stock_has_the_reference_points_of_the_chapter(case):
    own, assessment = fit_of(case)
    stock, tables = own.stock(assessment), estimate_yields(own.subject(assessment), assessment)
    points = tables["points"].query("curve == 'beverton_holt'").set_index("quantity")["value"]
    for name, values in (stock.points._asdict() | {"b_over_bmsy": status(stock)}).items():
        assert np.quantile(values, 0.5, method="inverted_cdf") == pytest.approx(points[name])
    assert tables["effort"].empty == (case == "no effort")


def test_there_is_no_stock_without_enough_pairs_or_a_curve_that_levels_off():
    own, assessment = fit_of("catch")
    with pytest.raises(FitError, match="only 5 years of recruits"):
        own.with_series(own.series.until(1985)).stock(assessment)
    state = assessment["state"].copy()
    rising = state["quantity"].str.startswith("recruits_")
    state.loc[rising, "value"] = state.loc[rising, "value"].max() + np.linspace(0, 3, 39) ** 2
    with pytest.raises(FitError, match="do not level off"):
        own.stock(assessment | {"state": state})


@pytest.mark.parametrize("case", CASES)
def test_a_years_records_scatter_about_its_projection(case):
    own, assessment = fit_of(case)
    stock, fitted = own.stock(assessment).take(np.zeros(200, int)), estimates(assessment)
    f, shocks = np.full(200, 0.8), np.zeros(200)
    year = stock.advance(f)[1]
    records = stock.dynamics.records(f, shocks, 2019, np.random.default_rng(0))
    for name, reported in (("catch_t", "catch_t"), ("effort", "total_effort")):
        totals = [getattr(record, reported).sum() for record in records]
        np.testing.assert_allclose(np.mean(totals), getattr(year, name)[0], rtol=0.02)
    ratios = np.log([record.indices[0].value.item() for record in records] / year.biomass_t)
    assert ratios.mean() == pytest.approx(np.log(stock.dynamics.sampling.index_q[0, 0]), abs=0.04)
    assert ratios.std() == pytest.approx(fitted["sd_annual"], rel=0.2)
    assert tuple(records[0].indices[1].period) == plain_delay.SURVEY_MONTHS
    longer = own.with_series(own.series.followed_by(records[0])).subject({})
    assert longer.years[longer.paired][-1] == 2019


@pytest.mark.parametrize("case", CASES)
def test_simulated_data_have_the_real_design_and_give_back_their_truth(case):
    own, assessment = fit_of(case)
    series, truth = own.simulate(assessment, np.random.default_rng(1))
    np.testing.assert_array_equal(series.total_effort > 0, own.series.total_effort > 0)
    np.testing.assert_array_equal(series.indices[1].period, own.series.indices[1].period)
    real = assessment["trajectory"]["spawning_biomass_t"]
    refitted = own.with_series(series).assess()["trajectory"]["spawning_biomass_t"]
    assert np.log(refitted / truth.biomass_t[0]).std() < 0.1 < np.log(real / refitted).std()
    assert np.median(refitted / truth.biomass_t[0]) == pytest.approx(1, abs=0.3)
    assert truth.project(truth.points.f_msy, 60).catch_t[0, -1] == pytest.approx(
        truth.points.msy[0]
    )


@pytest.mark.slow
def test_the_status_is_recovered_from_100_data_sets_with_two_indices():
    ratios = np.full((100, 3), np.nan)
    for seed in range(100):
        series, truth = simulated(seed)
        own = model(series)
        with suppress(FitError):
            ratios[seed] = np.quantile(status(own.stock(own.assess())), [0.05, 0.5, 0.95]) / truth
    lower, median, upper = ratios.T
    covered = ((lower < 1) & (upper > 1)).mean()
    print(f"median {np.nanmedian(median):.3f}, {covered=}")
    assert np.nanmedian(median) == pytest.approx(1, abs=0.1)
    assert 0.85 <= covered <= 0.95


@pytest.mark.slow
@pytest.mark.parametrize("with_effort", [True, False])
def test_the_chapter_tells_only_of_the_data_that_a_study_has(with_effort, tmp_path):
    series = simulated(0)[0]
    months = pd.MultiIndex.from_product([series.years, range(1, 13)], names=["year", "period"])
    rows = months.to_frame(index=False).assign(catch_kg=1000 * series.catch_t.ravel())
    write(tmp_path / "fleets.csv", rows.assign(days=series.total_effort.ravel()))
    write(tmp_path / "catch.csv", rows.assign(catch_t=series.catch_t.ravel()))
    indices = pd.concat(
        pd.DataFrame({"series": i.name, "year": i.year, "period": i.period, "value": i.value})
        for i in series.indices
    )
    write(tmp_path / "indices.csv", indices.astype({"period": "Int64"}).replace({0: None}))
    fishing = (
        {"fleets": {"path": "fleets.csv", "covariates": {"days": "number"}}}
        if with_effort
        else {"catch": {"path": "catch.csv"}}
    )
    fishery = Fishery.model_validate(
        {
            "title": "Two indices",
            "calendar": {"first_year": 1980, "periods_per_year": 12},
            "inputs": fishing | {"abundance": {"path": "indices.csv"}},
            "delay_difference": {"biology": plain.BIOLOGY, "yields": {"draws": 200}},
        }
    )
    results = results_from(calculate(fishery, tmp_path), fishery)
    text = " ".join(Filler(results, report_sources(BUNDLED)).fill("_delay_difference.qmd").split())
    assert "2 indices of abundance" in text
    assert "Log error, survey" in text
    assert ("CPUE" in text) == ("Emsy" in text) == with_effort


@pytest.mark.parametrize(
    ("rule", "yields", "corrected"),
    [
        ({"advice": {}}, {}, True),
        ({"advice": {}}, {"correct_bias": False}, False),
        ({"triggers": {"max_tae": 1}}, {}, False),
        ({}, {}, False),
    ],
)
def test_the_curves_bias_is_corrected_by_default_for_the_hockey_stick(rule, yields, corrected):
    fishery = Fishery(
        title="",
        calendar={"first_year": 2000},
        inputs={"catch": "a.csv", "boat_days": "a.csv"},
        delay_difference={"biology": plain.BIOLOGY, "yields": yields},
        **rule,
    )
    again = Fishery.model_validate(fishery.plain())
    assert again.delay_difference.yields.correct_bias is corrected
