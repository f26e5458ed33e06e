import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import optimize

from prawnstock.errors import InputError
from prawnstock.harvest.yields.points import (
    effort_regression,
    emsy_table,
    estimate_yields,
    reference_points,
)
from prawnstock.numerics.estimation import components, evaluate
from prawnstock.review.diagnostics.refits import jitters
from prawnstock.stocks.delay_difference.curves import fit_curve
from prawnstock.stocks.delay_difference.dynamics import season_of
from prawnstock.stocks.delay_difference.fitting import assess_delay_difference
from prawnstock.stocks.delay_difference.settings import DelayDifferenceSettings
from prawnstock.stocks.delay_difference.subject import DelaySubject
from prawnstock.stocks.series import Series
from support import plain_cohorts as plain
from support.examples import example
from support.plain_cohorts import CONCENTRATION, MONTHLY_EFFORT, PEAK

CURVES = {
    "beverton_holt": (0.06, 0.02, plain.beverton_holt),
    "ricker": (11.0, 0.1, lambda s: 11 * s * math.exp(-0.1 * s)),
}


def settings(**changes):
    return DelayDifferenceSettings(biology=plain.BIOLOGY, **{"yields": {"draws": 100}} | changes)


def series_of(catch_t, **effort):
    total = sum(effort.values())
    return Series(1980 + np.arange(len(catch_t)), np.array(catch_t), effort, total, total > 0)


def simulated(seed, recruitment_sd=0.2, cpue_sd=0.1):
    catch_t, effort = plain.simulated_fishery(seed, recruitment_sd, cpue_sd)
    return series_of(catch_t, fleet=effort)


def assessed(series, chosen):
    tables = assess_delay_difference(series, chosen)
    assert tables["fit"]["status"].item() == "converged", tables["fit"]["reason"].item()
    return tables


def test_a_year_that_starts_near_the_peak_of_recruitment_is_queried():
    catch_t, effort = map(np.array, plain.simulated_fishery(0, 0.2, 0.1))
    for start, queried in ((0, False), (3, True)):  # the peak is in late February
        own_t, days = (
            rows.ravel()[start : start - 12].reshape(-1, 12) for rows in (catch_t, effort)
        )
        notes = assessed(series_of(own_t, fleet=days), settings())["notes"]
        assert notes["message"].str.contains("calendar.first_month").any() == queried


def brute_force(kind, by_effort):
    def run(f):
        pattern = plain.shares(PEAK, CONCENTRATION, 12)
        return plain.long_run(CURVES[kind][2], pattern, MONTHLY_EFFORT, f, by_effort)

    coarse = max(np.arange(0.5, 5, 0.5), key=lambda f: run(f)[0])
    best = optimize.minimize_scalar(
        lambda f: -run(f)[0], bounds=(coarse - 0.5, coarse + 0.5), options={"xatol": 1e-4}
    ).x
    return {"msy": run(best)[0], "b_msy": run(best)[1], "b_0": run(0)[1], "f_msy": best}


@pytest.mark.parametrize("periods", [12, 52])
@pytest.mark.parametrize("driver", ["catch", "effort"])
def test_the_model_and_its_likelihood_equal_an_age_structured_calculation(driver, periods):
    rng, recruits = np.random.default_rng(1), [40, 25, 60, 35, 45]
    first, second = rng.uniform(0, 6000 / periods, (2, 5, periods)) * (np.arange(periods) > 1)
    catch_t = (first + second) * rng.uniform(0.03, 0.06, first.shape)
    subject = DelaySubject(
        series_of(catch_t, first=first, second=second), settings(driven_by=driver)
    )
    q = [2e-4, 1e-4] if driver == "effort" else [2e-4]
    x = np.r_[np.log(q), season_of(0.9, 2), np.log(0.7), np.log(q[0] * np.array(recruits))]

    stock, years, residuals = plain.Cohorts(0.7 * 40, plain.shares(0.9, 2, periods), 14), [], []
    for year, number in enumerate(recruits):
        fishing = {"f": 2e-4 * first[year] + 1e-4 * second[year]}
        years.append(
            stock.year(number, **(fishing if driver == "effort" else {"catch": catch_t[year]}))
        )
        for row, caught, days in zip(years[-1], catch_t[year], (first + second)[year], strict=True):
            if days and driver == "effort":
                residuals.append(math.sqrt(caught) - math.sqrt(row["catch"]))
            elif days:
                residuals.append(math.log(caught / days / (2e-4 * row["mean"])))

    for name, ours in zip(
        ("biomass", "numbers", "catch", "mean"), subject.model.history(x), strict=False
    ):
        np.testing.assert_allclose(ours, [[row[name] for row in rows] for rows in years], 1e-9)
    derived = evaluate(subject.model, x)
    np.testing.assert_allclose(derived["spawners_millions"], list(map(plain.spawners, years)), 1e-9)
    assert (derived["recruitment_peak"], derived["recruitment_concentration"]) == pytest.approx(
        (0.9, 2)
    )
    other = evaluate(replace(subject.model, spawners_at="mean", biomass_at="start"), x)
    halfway = [[r | {"numbers": r["numbers"] * r["mean"] / r["biomass"]} for r in y] for y in years]
    np.testing.assert_allclose(other["spawners_millions"], list(map(plain.spawners, halfway)), 1e-9)
    starts = [np.mean([row["biomass"] for row in rows]) for rows in years]
    np.testing.assert_allclose(other["spawning_biomass_t"], starts, 1e-9)
    sigma = math.sqrt(sum(r * r for r in residuals) / len(residuals))
    expected = sum(math.log(sigma) + r * r / (2 * sigma**2) for r in residuals)
    assert sum(components(subject.model, x).values()) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("kind", CURVES)
@pytest.mark.parametrize("driver", ["catch", "effort"])
def test_msy_equals_a_search_over_long_projections(kind, driver):
    model = DelaySubject(simulated(1), settings(driven_by=driver)).model
    alpha, beta = np.array(CURVES[kind][:2])[:, None]
    shares = np.array([plain.shares(PEAK, CONCENTRATION, 12)])
    ours = reference_points(model, kind, alpha, beta, shares, MONTHLY_EFFORT)
    for name, value in brute_force(kind, driver == "effort").items():
        assert ours[name].item() == pytest.approx(
            value, rel=1e-6 if name in ("msy", "b_0") else 1e-4
        )


@pytest.mark.parametrize("kind", CURVES)
def test_a_curve_equals_scipys_least_squares(kind):
    rng, (alpha, beta, curve) = np.random.default_rng(2), CURVES[kind]
    spawners = rng.uniform(2, 14, 30)
    recruits = np.array(list(map(curve, spawners))) * rng.lognormal(0, 0.2, 30)
    logs = {
        "ricker": lambda s, a, b: np.log(a * s) - b * s,
        "beverton_holt": lambda s, a, b: np.log(s / (a + b * s)),
    }
    expected = optimize.curve_fit(logs[kind], spawners, np.log(recruits), (alpha, beta))[0]
    np.testing.assert_allclose(fit_curve(kind, spawners, recruits)[:2], expected, rtol=1e-4)


@pytest.mark.slow
def test_msy_is_recovered_from_50_simulated_data_sets():
    doubted = 0
    truth, rows = brute_force("beverton_holt", by_effort=True)["msy"], []
    for seed in range(1, 51):
        series = simulated(seed)
        tables = estimate_yields(DelaySubject(series, settings()), assessed(series, settings()))
        rows.append(tables["points"].query("curve == 'beverton_holt' and quantity == 'msy'"))
        doubted += tables["notes"]["message"].str.contains("Beverton-Holt").any()
    msy = pd.concat(rows)
    error = (msy["value"] / truth - 1).abs().median()
    covered = ((msy["lower"] < truth) & (truth < msy["upper"].fillna(np.inf))).mean()
    print(f"median error {error:.3f}, bias {msy['value'].median() / truth - 1:.3f}, {covered=}")
    assert error < 0.10
    assert doubted <= 5  # sound data should seldom raise a caution


def test_two_fleets_catchabilities_are_recovered_from_weekly_catch():
    rng, truth = np.random.default_rng(3), {"targeted": 4e-4, "other": 2e-4}
    effort = dict(zip(truth, rng.uniform(0, 120, (2, 10, 52)), strict=True))
    stock = plain.Cohorts(8, plain.shares(0.55, 3, 52))
    catch_t = [
        [row["catch"] for row in stock.year(rng.uniform(6, 14), f=f)]
        for f in sum(q * effort[name] for name, q in truth.items())
    ]
    series = series_of((np.sqrt(catch_t) + rng.normal(0, 0.03, (10, 52))) ** 2, **effort)
    found = assessed(series, settings(driven_by="effort", start="estimated"))["parameters"]
    found = found.set_index("name")
    for name, value in {"q_targeted": 4e-4, "q_other": 2e-4, "recruitment_peak": 0.55}.items():
        assert found.loc[name, "estimate"] == pytest.approx(value, rel=0.05)


def test_scattered_starts_find_the_same_fit():
    subject = DelaySubject(simulated(1), settings())
    found = jitters(subject, subject.fit(), 10, 0.5, 1, 1e-4)
    assert found["converged"].all()
    assert found["change"].abs().max() < 1e-6


def test_catch_rates_that_ignore_fishing_give_no_fit():
    series = simulated(1)
    effort, rng = series.effort["fleet"], np.random.default_rng(4)
    level = 0.05 * rng.lognormal(0, 0.1, effort.shape)
    tables = assess_delay_difference(replace(series, catch_t=effort * level), settings())
    assert tables["fit"]["status"].item() == "failed"
    assert tables["trajectory"].empty


def test_a_model_driven_by_effort_refuses_a_catch_without_effort():
    series = simulated(1)
    series.catch_t[3, 0] = 5
    with pytest.raises(InputError, match="1983 has a catch and no effort"):
        assess_delay_difference(series, settings(driven_by="effort"))


# Turnbull (2019), Table 5, 1985-2018: CPUE, and Emsy from it and from its 3- and 5-year means.
# fmt: off
PUBLISHED_CPUE = [
    90.8, 74.9, 88.4, 71.6, 59.7, 64.9, 64.2, 64.4, 51.9, 42.1, 61.4, 56.8, 57.1, 68.3, 47.3,
    40.4, 51.3, 66.4, 72.2, 76.1, 83.8, 118.2, 106.9, 117.5, 145.6, 168.3, 133.2, 156.1, 183.1,
    149.3, 165.9, 145.6, 118.4, 160.3,
]
PUBLISHED_EMSY = {
    1: [
        6795, 8234, 6983, 8613, 10338, 9502, 9608, 9582, 11878, 14673, 10044, 10860, 10804,
        9038, 13035, 15275, 12023, 9289, 8551, 8107, 7363, 5218, 5771, 5251, 4239, 3666, 4631,
        3952, 3370, 4131, 3719, 4237, 5212, 3850,
    ],
    3: [
        7285, 7879, 8426, 9432, 9802, 9564, 10252, 11687, 11910, 11548, 10556, 10160, 10717,
        11866, 13312, 11705, 9748, 8622, 7977, 6655, 5991, 5402, 5003, 4291, 4140, 4044, 3918,
        3789, 3714, 4016, 4305, 4363,
    ],
    5: [
        8004, 8580, 8844, 9496, 10109, 10729, 10861, 11152, 11454, 10799, 10603, 11429, 11667,
        11270, 11112, 10069, 8819, 7403, 6748, 6139, 5393, 4699, 4594, 4280, 3923, 3905, 3916,
        3856, 4046, 4171,
    ],
}
# fmt: on


@pytest.mark.parametrize("years", [1, 3, 5])
def test_emsy_equals_the_published_table(years):
    cpue = pd.Series(PUBLISHED_CPUE, range(1985, 2019))
    ours = emsy_table(cpue, dict.fromkeys(["value", "lower", "upper"], 617))
    ours = ours[ours["mean_years"] == years]
    assert list(ours["year"]) == list(range(1984 + years, 2019))
    np.testing.assert_allclose(ours["value"], PUBLISHED_EMSY[years], rtol=0.0015)


@pytest.mark.parametrize(
    ("kind", "alpha", "beta", "published"),
    [
        ("beverton_holt", 0.0542, 0.0103, {"msy": 617, "b_0": 1073, "b_msy": 346}),
        ("ricker", 12.71, 0.068, {"msy": 606, "b_0": 1044, "b_msy": 415}),
        ("beverton_holt", 0.03296, 0.0132, {"msy": 676}),
        ("ricker", 13.76, 0.0789, {"msy": 606}),
    ],
)
def test_the_published_curves_give_the_published_reference_points(kind, alpha, beta, published):
    """Turnbull (2019), Tables 1-3. The example's masses are tuned to the first B0."""
    model = DelaySubject(simulated(1), example("torres_tiger").delay_difference).model
    shares = np.array([plain.shares(PEAK, CONCENTRATION, 12)])
    ours = reference_points(model, kind, *np.array([[alpha], [beta]]), shares, MONTHLY_EFFORT)
    assert {name: ours[name].item() for name in published} == pytest.approx(published, rel=0.05)


def test_cpue_is_regressed_on_the_root_of_the_previous_months_effort():
    days = np.array([[100.0, 400, 900, 0], [25, 100, 1600, 400]])
    before = np.array([[0.0, 100, 400, 900], [0, 25, 100, 1600]])
    catch_t = days * np.exp(5 - 0.02 * np.sqrt(before)) / 1000
    tables = effort_regression(series_of(catch_t, fleet=days))
    assert list(tables["depletion"]["previous_days"]) == [100, 400, 25, 100, 1600]
    assert list(tables["regression"].iloc[0])[:3] == pytest.approx([5, 5, -0.02])
