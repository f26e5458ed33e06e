"""The size-structured model and its projection, on a small made-up study."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from prawnstock.engine.settings.common import Species
from prawnstock.engine.tables import Notes
from prawnstock.errors import InputError, SettingsError
from prawnstock.harvest.control import HarvestRule, headlines, reasons
from prawnstock.harvest.economics.fleet import economy_of
from prawnstock.harvest.economics.projection import project
from prawnstock.harvest.economics.settings import BioEconomicSettings
from prawnstock.harvest.hockey_stick.settings import AdviceSettings
from prawnstock.numerics.estimation import components
from prawnstock.numerics.estimation.newton import joint
from prawnstock.stocks.fit_tables import covariance_table
from prawnstock.stocks.size_structured import simulation
from prawnstock.stocks.size_structured.dynamics import growth_matrix
from prawnstock.stocks.size_structured.model import SHAPES, predict
from prawnstock.stocks.size_structured.ricker import Ricker, fit_ricker
from prawnstock.stocks.size_structured.samples import dirichlet_precision, pooled
from prawnstock.stocks.size_structured.settings import CatchErrors, SizeStructuredSettings
from prawnstock.stocks.size_structured.stock import effort_shares, limiting, species_stock
from prawnstock.stocks.size_structured.subject import SizeSubject
from support import plain_sizes as plain
from support import sized_model

NAMES, YEARS, SMALLEST, LARGEST = ["grooved", "brown"], range(2001, 2011), 20, 29
BIOLOGY = {
    "natural_mortality_per_week": 0.05,
    "catchability": {"grooved": 9e-5, "brown": 2e-5},
    "availability": [0.8, 0.8, 0.8, 0.8, 0.7, 0.5, 0.6, 1, 1, 1, 1, 0.9],
    "spawning": [3, 3, 2, 1, 1, 1, 2, 4, 5, 5, 4, 3],
    "maturity_mm": [24, 27],
    "female_mass": [0.0023, 2.7],
    "male_mass": [0.0021, 2.75],
}
WEIGHTS = {
    "weekly_catch": 2,
    "recruitment_survey": 3,
    "spawning_survey": 4,
    "survey_lengths": 0.3,
    "tags": 5,
}
P = dict(zip(SHAPES, [31, 27, 0.05, 0.07, 0.6, 0.4, 23, 3, 24, 0.8, 22, 4, 0.1, 0.3], strict=True))
MONTHLY = np.array([20, 17, 11, 6, 3, 2, 2, 2, 3, 6, 11, 17]) / 100
RECRUITS = [300, 210, 380, 260, 330, 190, 350, 280, 240, 310, 270]
X = np.log([*P.values(), *MONTHLY[1:] / MONTHLY[0], *RECRUITS])


@pytest.fixture(scope="module")
def tables():
    rng = np.random.default_rng(1)
    weeks = pd.MultiIndex.from_product(
        [YEARS, range(1, 53), NAMES], names=["year", "week", "species"]
    ).to_frame(index=False)
    fished = weeks["week"].between(14, 46)
    weeks = weeks.assign(
        boat_days=fished * rng.uniform(20, 200, len(weeks)),
        catch_t=fished * rng.uniform(5, 30, len(weeks)),
        fishing_power=1 + (weeks["year"] - 2001) / 10,
    )
    times = [
        ("recruitment", 2003),
        ("recruitment", 2007),
        ("recruitment", 2011),
        ("spawning", 2002),
        ("spawning", 2009),
    ]
    surveys = [
        (s, y, n, rng.uniform(3, 12), rng.uniform(0.05, 0.2)) for s, y in times for n in NAMES
    ]
    dates = {"catch": "2005-09-03", "recruitment": "2011-01-28", "spawning": "2009-07-20"}
    lengths = [
        (source, pd.Timestamp(date), "1", name, sex, length, rng.integers(0, 9))
        for source, date in dates.items()
        for name in NAMES
        for sex in plain.SEXES
        for length in range(SMALLEST, LARGEST + 1)
    ]
    tags = [
        ("female", 21.2, 24.9, 30),
        ("male", 23.0, 24.5, 14),
        ("male", 20.5, 26.1, 130),
        ("male", 22, 22, 13),
    ]
    return {
        "tally/weeks": weeks,
        "ingest/surveys": pd.DataFrame(
            surveys, columns=["survey", "year", "species", "index", "cv"]
        ),
        "ingest/lengths": pd.DataFrame(
            lengths, columns=["source", "date", "sample", "species", "sex", "length_mm", "count"]
        ),
        "ingest/tags": pd.DataFrame(
            tags, columns=["sex", "release_mm", "recapture_mm", "days_at_liberty"]
        ).assign(species="grooved"),
    }


def subject_of(tables, **changes):
    values = {
        "species": dict.fromkeys(NAMES, BIOLOGY),
        "smallest_mm": SMALLEST,
        "largest_mm": LARGEST,
        "weights": WEIGHTS,
    }
    return SizeSubject.of(
        tables.get,
        Species(target="grooved", other="brown"),
        SizeStructuredSettings(**values | changes),
        Notes(),
    )


@pytest.fixture(scope="module")
def history(tables):
    """The plain species, its weeks by year, its spawners, and what it carries into 2011."""
    species, rows = plain.Species(P, MONTHLY, BIOLOGY, SMALLEST, LARGEST), tables["tally/weeks"]
    days = (
        (rows["boat_days"] * rows["fishing_power"])
        .groupby([rows["year"], rows["week"], rows["species"]])
        .sum()
        .to_dict()
    )
    numbers, weeks, spawners = species.unfished(RECRUITS[0]), {}, []
    for i, year in enumerate(YEARS):
        effort = [{name: days[year, week, name] for name in NAMES} for week in range(1, 53)]
        numbers, weeks[year], stock = species.year(numbers, *RECRUITS[i : i + 2], effort)
        spawners.append(stock)
    weeks[2011] = species.year(numbers, RECRUITS[-1], 0, [{}] * 52)[1]
    return species, weeks, spawners, numbers


@pytest.mark.parametrize("l_infinity", [10, 38, 90])
def test_growth_conserves_numbers_even_at_the_size_limits(l_infinity):
    growth = growth_matrix(
        np.arange(15.5, 56), *np.array([[l_infinity, 50], [0.2, 0.04], [3, 0.2]])
    )
    np.testing.assert_allclose(growth.sum(axis=1), 1, rtol=1e-13)
    assert growth.min() >= 0


def test_the_dynamics_equal_a_plain_loop(tables, history):
    _, weeks, spawners, _ = history
    ours = predict(subject_of(tables).models["grooved"], X)
    catch_t = [[sum(week["catch"]) for week in weeks[year]] for year in YEARS]
    np.testing.assert_allclose(ours["catch_t"][:-1], catch_t, rtol=1e-9)
    np.testing.assert_allclose(ours["spawners"].sum(axis=1), spawners, rtol=1e-9)


@pytest.mark.parametrize("unit", ["numbers", "mass"])
def test_every_part_of_the_likelihood_equals_a_plain_loop(tables, history, unit):
    species, weeks, *_ = history
    own = {name: table.query("species == 'grooved'") for name, table in tables.items()}
    expected = dict.fromkeys(["annual_catch", "catch_lengths", "survey_lengths", "tags"], 0.0)

    fished = own["tally/weeks"].query("catch_t > 0")
    gaps = [
        math.sqrt(r.catch_t) - math.sqrt(sum(weeks[r.year][r.week - 1]["catch"]))
        for r in fished.itertuples()
    ]
    sigma = math.sqrt(np.mean(np.square(gaps)))
    expected["weekly_catch"] = 2 * sum(math.log(sigma) + gap**2 / (2 * sigma**2) for gap in gaps)
    for year, catch_t in fished.groupby("year")["catch_t"].sum().items():
        gap = math.log(catch_t / sum(sum(week["catch"]) for week in weeks[year]))
        expected["annual_catch"] += 1000 * gap**2 / (2 * 0.1**2)

    week_of = {"recruitment": 6, "spawning": 28, "catch": 36}
    for survey, rows in own["ingest/surveys"].groupby("survey"):
        seen = [
            sum(
                count
                * species.selectivity(survey, length)
                * (species.mass(sex, length) if unit == "mass" else 1)
                for sex, counts in weeks[year][week_of[survey] - 1]["means"].items()
                for length, count in zip(species.lengths, counts, strict=True)
            )
            for year in rows["year"]
        ]
        logs, sd = (
            np.log(rows["index"] / seen),
            np.sqrt(np.log(1 + rows["cv"] ** 2) + P[f"{survey}_added_sd"] ** 2),
        )
        best = optimize.minimize_scalar(
            lambda log_q, logs=logs, sd=sd: (np.log(sd) + (logs - log_q) ** 2 / (2 * sd**2)).sum()
        )
        expected[f"{survey}_survey"] = WEIGHTS[f"{survey}_survey"] * best.fun

    for (source, date, sex), rows in own["ingest/lengths"].groupby(["source", "date", "sex"]):
        means = weeks[date.year][week_of[source] - 1]["means"][sex]
        sizes = [
            count * species.selectivity(source, length)
            for length, count in zip(species.lengths, means, strict=True)
        ]
        part, phi = ("catch_lengths", 0.55) if source == "catch" else ("survey_lengths", 0.3)
        for count, size in zip(rows["count"], sizes, strict=True):
            if count:
                expected[part] -= (
                    phi * count * math.log(size / sum(sizes) / (count / rows["count"].sum()))
                )

    for tag, liberty in zip(own["ingest/tags"][:3].itertuples(), (4, 2, 19), strict=True):
        expected["tags"] -= 5 * math.log(
            species.recapture_chance(tag.sex, tag.release_mm, tag.recapture_mm, liberty)
        )
    expected["smoothness"] = 1000 * sum(
        (MONTHLY[m - 2] - 2 * MONTHLY[m - 1] + MONTHLY[m]) ** 2 for m in range(12)
    )
    expected["recruitment"] = 0.001 * sum(
        (math.log(r) - np.log(RECRUITS).mean()) ** 2 for r in RECRUITS
    )
    months = sum(math.log(share / MONTHLY[0]) ** 2 for share in MONTHLY)
    expected["small_penalties"] = (
        months / 50 + (math.log(0.1 / 0.2) ** 2 + math.log(0.3 / 0.2) ** 2) / 8
    )

    assert components(subject_of(tables, survey_unit=unit).models["grooved"], X) == pytest.approx(
        expected, rel=1e-7
    )


def test_the_gradient_equals_finite_differences(tables):
    model = subject_of(tables).models["grooved"]
    slopes = [
        (joint(X + step, model)[0] - joint(X - step, model)[0]) / 2e-5
        for step in 1e-5 * np.eye(X.size)
    ]
    np.testing.assert_allclose(joint(X, model)[1], slopes, rtol=1e-5, atol=1e-3)


def test_a_peel_sees_nothing_after_its_last_year(tables):
    later = {name: table.copy() for name, table in tables.items()}
    later["tally/weeks"].loc[lambda t: t["year"] > 2007, "catch_t"] *= 2
    later["ingest/surveys"].loc[lambda t: t["year"] > 2007, "index"] *= 2
    later["ingest/lengths"].loc[lambda t: t["date"] > "2008", "count"] += 3
    first, second = (
        joint(X, subject_of(own).until(2007).models["grooved"])[0] for own in (tables, later)
    )
    assert first == second


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (
            lambda rows: rows.query("source != 'spawning'"),
            "no grooved prawns from the source spawning",
        ),
        (
            lambda rows: rows.replace(pd.Timestamp("2011-01-28"), pd.Timestamp("2010-12-28")),
            "2010-12-28 is far from its week",
        ),
    ],
)
def test_lengths_that_cannot_be_used_are_named(tables, spoil, fault):
    with pytest.raises(InputError, match=fault):
        subject_of(tables | {"ingest/lengths": spoil(tables["ingest/lengths"])})


@pytest.mark.parametrize("surveys", ["year < 0", "year == 2011"], ids=["none", "one"])
def test_without_a_series_of_surveys_next_years_recruits_count_as_unseen(tables, surveys):
    subject = subject_of(tables | {"ingest/surveys": tables["ingest/surveys"].query(surveys)})
    assert subject.pairs(subject.models["brown"], X)["year"].max() == 2010


def test_a_year_with_too_few_days_is_fished_and_not_fitted(tables):
    periods = pd.DataFrame({"year": YEARS, "year_sufficient": np.array(YEARS) != 2004})
    subject = subject_of(tables | {"sufficiency/periods": periods})
    model = subject.models["grooved"]
    assert (model.catch_t[3].any(), model.effort[3].any()) == (False, True)
    assert 2004 not in set(subject.pairs(model, X)["year"])


@pytest.mark.parametrize("surveyed", [True, False])
def test_the_projection_and_its_profits_equal_a_plain_loop(tables, history, surveyed):
    if not surveyed:
        tables = tables | {"ingest/surveys": tables["ingest/surveys"].query("year < 2011")}
    costs = {
        "labour_share": 0.24,
        "per_kg": 1.7,
        "repairs_per_day": 500,
        "fuel_per_day": 2300,
        "per_vessel": 3e5,
        "capital_per_vessel": 5e5,
        "depreciation": 0.02,
    }
    settings = BioEconomicSettings(
        prices={"grooved": {0: 16, 25: 21}, "brown": 18},
        price_index=[100, 110],
        fuel_index=[100, 105, 120],
        costs=costs,
        vessels=52,
        years=10,
        free_years=2,
        closed_weeks=[(25, 30)],
        pattern_years=1,
    )
    subject = replace(subject_of(tables), fitted=np.tile(X, 2))
    economy, effort = (
        economy_of(subject, tables.get, settings),
        np.array([[3000.0, 1000], [4000, 2500]]),
    )
    profits, courses = project(economy.fleet, effort)

    species, _, spawners, numbers = history
    count = 10 if surveyed else 9
    curve = fit_ricker(
        np.arange(count), np.array(spawners[:count]), np.array(RECRUITS[1 : count + 1])
    )
    last = (
        tables["tally/weeks"]
        .query("year == 2010")
        .pivot(index="week", columns="species", values="boat_days")
    )
    recruits, deviation = RECRUITS[-1], curve.deviations[-1]
    if not surveyed:
        deviation *= curve.rho
        recruits = curve.alpha * spawners[-1] * math.exp(deviation - curve.beta * spawners[-1])
        # Those of them that arrived late in 2010 take the place of the fitted ones.
        blank, fished = dict.fromkeys(plain.SEXES, [0.0] * 10), (1.9 * last).to_dict("records")
        extra = species.year(blank, 0, recruits - RECRUITS[-1], fished)[0]
        numbers = {sex: np.add(numbers[sex], extra[sex]) for sex in plain.SEXES}
    last.loc[25:30] = 0
    for year in range(3):
        days = dict(zip(NAMES, effort[min(year, 1)], strict=True))
        weekly, following = (1.9 * last / last.sum() * pd.Series(days)).to_dict("records"), recruits
        deviation *= curve.rho
        for _ in range(12):
            carried, weeks, stock = species.year(numbers, recruits, following, weekly)
            following = curve.alpha * stock * math.exp(deviation - curve.beta * stock)
        numbers, recruits, kg = (
            carried,
            following,
            1000 * np.sum([w["catch"] for w in weeks], axis=0),
        )
        assert courses["grooved"].stock[year] == pytest.approx(stock, rel=1e-7)
        # The two species have the same biology here, and differ in price.
        prices = [[16 if length < 25 else 21 for length in species.lengths], [18] * 10]
        net = sum((0.76 * [1, 1.1, 1.1][year] * np.array(price) - 1.7) @ kg for price in prices)
        spent = (500 + 2300 * [1, 1.05, 1.2][year]) * sum(days.values()) + 52 * (3e5 + 0.07 * 5e5)
        assert profits[year] == pytest.approx(net - spent, rel=1e-7)

    def total_t(days):
        return sum(c.catch_t[-1] for c in economy.courses(economy.constant(days)).values())

    unlimited = settings.model_copy(update={"msy_max_days": "unlimited"})
    best = replace(economy, settings=unlimited).msy_effort()
    assert all(
        total_t(best) >= total_t((best + step).clip(min=0))
        for step in 200 * np.r_[np.eye(2), -np.eye(2)]
    )

    uneven = np.array([[0.0, 8500], [7000, 300]])
    for reach, tolerance in [(9000, 1e-4), (1e9, 1e-3)]:
        ours, whole = (
            own.courses(uneven)["grooved"] for own in (economy.tabulated(reach), economy)
        )
        np.testing.assert_allclose(ours, whole, rtol=tolerance)


def test_the_precision_maximises_scipys_dirichlet_multinomial():
    rng, mean = np.random.default_rng(6), np.array([0.1, 0.2, 0.4, 0.25, 0.05])
    counts = rng.multinomial(60, rng.dirichlet(20 * mean, 300))
    best = optimize.minimize_scalar(
        lambda a: -stats.dirichlet_multinomial.logpmf(counts, a * mean, 60).sum(), bounds=(1, 200)
    ).x
    assert dirichlet_precision(counts, np.tile(mean, (300, 1))) == pytest.approx(best, rel=1e-4)


def test_the_effective_size_gives_the_true_variance_of_a_pooled_share():
    rng, mean = np.random.default_rng(7), np.array([0.1, 0.2, 0.4, 0.3])
    index = pd.MultiIndex.from_product(
        [["catch"], range(1500), ["male"], range(30)], names=["source", "week", "sex", "sample"]
    )
    counts = rng.multinomial(
        np.tile(np.arange(20, 170, 5), 1500), rng.dirichlet(20 * mean, len(index))
    )
    shares, effective, unmeasured = pooled(pd.DataFrame(counts, index))
    assert effective.mean() == pytest.approx((mean * (1 - mean) / shares.var()).mean(), rel=0.1)
    assert not unmeasured


@pytest.fixture(scope="module")
def assessed(tables):
    """The model, and an assessment that is certain of X, but for brown's poor last years."""
    model = sized_model.model_of(tables, subject_of(tables).settings)
    x = np.concatenate([X, X - 0.7 * (np.arange(X.size) >= X.size - 3)])
    return model, {
        "fit": pd.DataFrame({"status": ["converged"]}),
        "state": pd.DataFrame({"value": x}),
        "covariance": covariance_table(1e-24 * np.eye(x.size)),
    }


@pytest.fixture(scope="module")
def grooved(assessed):
    model, assessment = assessed
    return species_stock(model.subject(assessment), "grooved", 1e-24 * np.eye(2 * X.size)).take(
        [0, 1]
    )


def test_a_year_of_the_fleets_effort_equals_a_plain_loop(tables, history, grooved):
    species, _, _, carried = history
    recent = tables["tally/weeks"].query("year > 2005").eval("days = boat_days * fishing_power")
    days = 6000 * recent.groupby(["week", "species"])["days"].sum() / recent["days"].sum()
    effort = [days[week].to_dict() for week in range(1, 53)]
    after, year = grooved.advance(6000, "effort", [1.5, 0])
    for i, shock in enumerate([1.5, 0]):
        before, recruits = grooved.dynamics.draws, after.dynamics.draws.recruits[i]
        _, weeks, spawners = species.year(carried, RECRUITS[-1], recruits, effort)
        assert year.catch_t[i] == pytest.approx(sum(sum(week["catch"]) for week in weeks), 1e-6)
        eta = before.expected[i] + shock * before.sigma[i] * math.sqrt(1 - before.rho[i] ** 2)
        curve = before.alpha[i] * spawners * math.exp(eta - before.beta[i] * spawners)
        assert recruits == pytest.approx(curve, 1e-6)


def test_fmsy_leads_to_msy_and_no_fishing_to_b0(grooved):
    points, each = grooved.points, grooved.take([0] * 4)
    settled = each.project(points.f_msy[0] * np.array([0, 0.9, 1, 1.1]), 150)
    assert settled.biomass_t[[0, 2], -1] == pytest.approx([points.b_0[0], points.b_msy[0]], 1e-4)
    assert settled.catch_t[2, -1] == pytest.approx(points.msy[0], 1e-4)
    assert settled.catch_t[:, -1].argmax() == 2


def like(stock, name, status, f_msy):
    points = stock.points._replace(b_msy=stock.biomass_t[:, -1] / status, f_msy=np.full(2, f_msy))
    return replace(stock, species=name, points=points)


@pytest.mark.parametrize(
    ("hardy_status", "expected"), [(1.2, "tender"), (0.6, "tender"), (0.4, "hardy")]
)
def test_a_rule_sees_the_species_that_allows_the_fewest_days(grooved, hardy_status, expected):
    stock = limiting([like(grooved, "hardy", hardy_status, 1.5), like(grooved, "tender", 2, 0.5)])
    assert (stock.species, len(stock.others)) == (expected, 1)


def test_advice_names_its_species_and_warns_if_it_overfishes_the_other(assessed, grooved):
    def advised(hardy_status):
        both = [like(grooved, "hardy", hardy_status, 1.5), like(grooved, "tender", 2, 0.5)]
        rule, stock, series = HarvestRule(AdviceSettings()), limiting(both), assessed[0].series
        decision, summary = rule.decide(stock, series), headlines(rule, stock, series, 0.9)
        found = reasons.cautions(rule, stock, series, decision, summary, 0.9)
        return reasons.of_species(stock), [own for own in found if "its FMSY" in own]

    assert advised(0.4)[1] == ["The TAE would fish tender at 1.50 times its FMSY."]
    words, cautions = advised(0.6)
    assert "of tender, which limits the effort; hardy is at 0.60" in words
    assert not cautions


def test_simulated_recruits_lie_on_the_curve_and_the_data_scatter_about_their_truth(assessed):
    model, rng = assessed[0].subject(assessed[1]).models["grooved"], np.random.default_rng(0)
    deviations = rng.normal(0, 0.3, len(YEARS))
    x = simulation.with_recruits(model, X, Ricker(8, 0.01, 0, 0.3, deviations), deviations)
    truth = {name: np.asarray(own) for name, own in predict(model, x).items()}
    spawners = truth["spawners"].sum(axis=1)
    assert np.exp(x[-len(YEARS) :]) == pytest.approx(
        8 * spawners * np.exp(deviations - 0.01 * spawners)
    )
    errors = CatchErrors(log_sd=0.2, autocorrelation=0.5)
    sets = [simulation.observed(model, X, x, errors, rng) for _ in range(300)]
    totals = np.array([own.catch_t[:-1].sum(axis=1) for own in sets])
    gaps = np.log(totals / truth["catch_t"][:-1].sum(axis=1))
    assert (gaps.mean(), gaps.std()) == pytest.approx((0, 0.2), abs=0.02)
    assert np.mean(gaps[:, 1:] * gaps[:, :-1]) / gaps.var() == pytest.approx(0.5, abs=0.06)
    indices = np.log([own.indices.observed / truth["index"] for own in sets])
    assert indices.var(axis=0) == pytest.approx(truth["index_variance"], rel=0.35)
    shares = np.mean([own.compositions.shares for own in sets], axis=0)
    assert shares == pytest.approx(truth["shares"], abs=0.03)
    growth, tags = np.asarray(model.unpack(x)[0].growth), model.tags
    grown = [
        np.linalg.matrix_power(growth[sex], weeks)[:, size] @ np.arange(growth.shape[1])
        for sex, weeks, size in zip(tags.sex, tags.weeks, tags.released, strict=True)
    ]
    assert np.mean([own.tags.recaptured for own in sets], axis=0) == pytest.approx(grown, abs=0.3)


def test_a_pattern_of_effort_moves_it_between_periods_that_were_fished(tables):
    effort = subject_of(tables).models["grooved"].effort
    shares = effort_shares(effort, np.array([0, 1, 3, 0]))
    assert shares.sum(axis=1).reshape(4, 13).sum(axis=1) == pytest.approx([0, 0.25, 0.75, 0])
    with pytest.raises(SettingsError, match="period 1, which was not fished"):
        effort_shares(effort, np.ones(4))
