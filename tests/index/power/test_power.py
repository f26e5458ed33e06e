import math

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

from prawnstock.errors import FitError, SettingsError
from prawnstock.index.power.estimate import estimate_fishing_power
from prawnstock.index.power.settings import PowerSettings
from prawnstock.index.power.variables import tide

YEARS = [2000, 2001, 2002, 2003]
TERMS = [("C(year)", "abundance"), ("log(hours)", "efficiency"), ("sonar", "efficiency")]


def fleet(seed=0, per_year=600):
    """The stock halves each year while hours and sonar spread. Sonar adds 0.3 to log catch."""
    rng = np.random.default_rng(seed)
    year = np.repeat(YEARS, per_year)
    age, n = year - 2000, year.size
    days = pd.DataFrame({"vessel": rng.integers(40, size=n).astype(str), "year": year, "period": 3})
    days["hours"] = rng.uniform(6, 12, n) + 3 * age
    days["sonar"] = (rng.random(n) < 0.1 + 0.25 * age).astype(float)
    caught = rng.random(n) < 1 / (1 + np.exp(-(1 + days["sonar"])))
    log_catch = (
        5 - 0.7 * age + 0.8 * np.log(days["hours"]) + 0.3 * days["sonar"] + rng.normal(0, 0.4, n)
    )
    return days.assign(
        date=pd.to_datetime(days["year"].astype(str), format="%Y"),
        in_region=True,
        target_kg=caught * np.exp(log_catch),
    )


def estimate(days, terms=TERMS, thin=(), **settings):
    periods = pd.DataFrame({"year": YEARS, "year_sufficient": [year not in thin for year in YEARS]})
    terms = [{"formula": formula, "role": role} for formula, role in terms]
    return estimate_fishing_power(
        days, None, None, periods, PowerSettings(**{"base_year": 2000, "terms": terms} | settings)
    )


def test_series_equals_a_plain_calculation():
    days = fleet()
    x = np.column_stack(
        [*(days["year"] == year for year in YEARS), np.log(days["hours"]), days["sonar"]]
    )
    caught = (days["target_kg"] > 0).to_numpy()
    harvest = np.linalg.lstsq(x[caught], np.log(days["target_kg"][caught]))[0]
    search = minimize(
        lambda b: np.logaddexp(0, x @ b).sum() - caught @ x @ b,
        np.zeros(6),
        jac=lambda b: x.T @ (1 / (1 + np.exp(-x @ b)) - caught),
        tol=1e-10,
    ).x
    totals = dict.fromkeys(YEARS, 0.0)
    for day in days.itertuples():
        logit = search[:4].mean() + search[4] * math.log(day.hours) + search[5] * day.sonar
        totals[day.year] += (
            day.hours ** harvest[4] * math.exp(harvest[5] * day.sonar) / (1 + math.exp(-logit))
        )
    expected = [totals[year] / totals[2000] for year in YEARS]
    assert list(estimate(days)["series"]["fishing_power"]) == pytest.approx(expected, rel=1e-6)


def test_intervals_cover_the_truth_about_nine_times_in_ten():
    covered = 0
    for seed in range(100):
        days = fleet(seed, 200)
        power = (
            days["hours"] ** 0.8 * np.exp(0.3 * days["sonar"]) / (1 + np.exp(-(1 + days["sonar"])))
        )
        truth = power.groupby(days["year"]).mean()
        last = estimate(days)["series"].iloc[-1]
        covered += last["lower"] < truth[2003] / truth[2000] < last["upper"]
    assert 81 <= covered <= 99  # three binomial standard deviations either side of 90


def test_a_thin_year_keeps_the_previous_years_value_and_early_years_take_the_first():
    series = estimate(fleet(), thin=[2000, 2002], base_year=2001)["series"]
    assert list(series["basis"]) == ["carried", "estimated", "carried", "estimated"]
    assert list(series["fishing_power"][:3]) == [1, 1, 1]


def test_a_year_without_covariates_is_carried_with_a_caution():
    days = fleet()
    tables = estimate(days.assign(sonar=days["sonar"].mask(days["year"] == 2003)))
    assert tables["series"]["fishing_power"][3] == tables["series"]["fishing_power"][2]
    assert "2003 is that of a neighbouring year" in tables["notes"]["message"].iloc[-1]


@pytest.mark.parametrize("hours", [np.nan, 0.0])
def test_a_day_with_an_unusable_covariate_is_left_out_of_the_glm(hours):
    days = fleet()
    spoilt = pd.concat([days, days.head(1).assign(hours=hours, target_kg=1e9)], ignore_index=True)
    pd.testing.assert_frame_equal(estimate(spoilt)["series"], estimate(days)["series"])


@pytest.mark.parametrize("keep", ["target_kg > 0", "target_kg > 0 or year != 2002"])
def test_years_or_logbooks_without_zeros_still_give_the_harvest_series(keep):
    days = fleet().query(keep)
    harvest = (days["hours"] ** 0.8 * np.exp(0.3 * days["sonar"])).groupby(days["year"]).mean()
    assert list(estimate(days)["series"]["harvest"]) == pytest.approx(
        list(harvest / harvest[2000]), rel=0.1
    )


def test_a_factor_gives_the_same_series_as_its_indicator():
    days = fleet()
    named = days.assign(sonar=days["sonar"].map({0: "NONE", 1: "FITTED"}).astype("str"))
    pd.testing.assert_frame_equal(estimate(named)["series"], estimate(days)["series"])


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"terms": [*TERMS, ("I(year > 2001)", "efficiency")]}, FitError, "confounded"),
        ({"terms": [*TERMS, ("log(huors)", "efficiency")]}, SettingsError, 'Did you mean "hours"'),
        ({"terms": [*TERMS, ("log(hours", "efficiency")]}, SettingsError, "cannot be evaluated"),
        ({"terms": [*TERMS, ("hours ~ sonar", "efficiency")]}, SettingsError, "no ~"),
        ({"terms": [("tide", "abundance"), *TERMS[1:]]}, ValueError, "abundance term by year"),
        ({"thin": [2000]}, FitError, "base_year.*2001-2003"),
    ],
)
def test_a_model_that_cannot_be_fitted_says_why(change, error, message):
    with pytest.raises(error, match=message):
        estimate(fleet(), **change)


def test_a_term_that_separates_the_zeros_stops_the_fit():
    with pytest.raises(FitError, match="part: harvest"):
        estimate(fleet().query("target_kg > 0 or sonar == 0"))


def test_tide_follows_the_almanac():
    # In August 2021 the moon was new on the 8th, at first quarter on the 15th and full on the 22nd.
    dates = pd.Series(pd.to_datetime(["2021-08-08", "2021-08-15", "2021-08-22"]))
    assert list(tide(dates)) == pytest.approx([1, -1, 1], abs=0.05)
