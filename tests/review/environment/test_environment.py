"""The environment report card, against cases worked by hand and simulated trends."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from prawnstock.errors import SettingsError
from prawnstock.inputs.ingest.problems import RefusedInputs
from prawnstock.review.environment.card import grade_environment
from prawnstock.review.environment.grades import grade_of
from prawnstock.review.environment.settings import ReportCardSettings
from prawnstock.review.environment.trend import fit_trend
from support.monitoring import calculated, reported, said

HEADER = "series,region,year,month,value\n"


def monthly(first=2000, last=2010):
    """A month's value is its number, and 100 more for each year after 2000."""
    rows = pd.MultiIndex.from_product(
        [range(first, last + 1), range(1, 13)], names=["year", "month"]
    ).to_frame(index=False)
    value = rows["month"] + 100.0 * (rows["year"] - 2000)
    return rows.assign(series="flow", region=None, value=value)


def annual(values):
    rows = pd.DataFrame({"year": 2000 + np.arange(len(values)), "value": np.array(values, float)})
    return rows.assign(series="flow", region=None, month=np.nan)


def card_of(rows, flow=None, **settings):
    own = ReportCardSettings(**{"series": {"flow": flow or {}}, "min_years": 5} | settings)
    return grade_environment(rows, None, None, own)


def test_the_anomaly_and_the_percentile_are_those_worked_by_hand():
    tables = card_of(annual([2, 4, 4, 4, 6, 9, 1, 7]), baseline={"first": 2000, "last": 2004})
    card = tables["card"].iloc[0]
    assert card[["year", "value", "baseline", "anomaly"]].tolist() == [2007, 7, 4, 3]
    assert card["standardised"] == pytest.approx(3 / math.sqrt(8 / 4))
    assert card[["percentile", "grade"]].tolist() == [100 * 6.5 / 8, "high"]
    assert tables["years"]["anomaly"].tolist() == [-2, 0, 0, 0, 2, 5, -3, 3]


@pytest.mark.parametrize(
    ("record", "percentile", "grade"),
    [
        ([*range(1, 20), 0], 2.5, "lowest"),
        ([*range(1, 20), 1.5], 7.5, "very_low"),
        ([*range(1, 20), 5.5], 27.5, "low"),
        ([*range(1, 20), 6.5], 32.5, "usual"),
        ([*range(1, 20), 19], 95, "very_high"),
        ([*range(1, 20), 20], 97.5, "highest"),
        ([1, 2, *[0] * 8], 40, "usual"),
        ([*[0.3] * 9, 0.1 + 0.2], 50, "usual"),
    ],
)
def test_a_grade_follows_the_rank_and_a_tie_is_no_record(record, percentile, grade):
    assert grade_of(np.array(record, float), ReportCardSettings()) == (percentile, grade)


def test_a_season_across_the_new_year_belongs_to_the_year_in_which_it_ends():
    series = {
        "wet": {"source": "Flow", "season": [11, 2], "summary": "total"},
        "dry": {"source": "flow", "season": [6, 8]},
    }
    tables = card_of(monthly(), series=series)
    years = tables["years"].set_index(["series", "year"])["value"]
    assert years["wet"].index.tolist() == list(range(2001, 2011))
    assert years["wet", 2001] == 11 + 12 + 101 + 102
    assert years["dry", 2001] == 107
    assert tables["card"]["measure"].tolist() == ["Nov-Feb total", "Jun-Aug mean"]
    assert tables["trends"]["per_decade"].tolist() == pytest.approx([4000, 1000])
    november = tables["months"].iloc[0][["month", "value", "lowest", "median", "highest"]]
    assert november.tolist() == [11, 911, 11, 411, 811]
    assert "leaves out 2000" in said(tables)


def test_an_incomplete_year_is_set_against_the_same_months_of_the_others():
    tables = card_of(monthly().query("year < 2010 or month < 4"), {"summary": "total"})
    card = tables["card"].iloc[0]
    assert card[["months", "value", "grade"]].tolist() == ["Jan-Mar", 3006, "highest"]
    assert card["baseline"] == 6 + 3 * 450
    assert tables["trends"]["last_year"].item() == 2009


def test_a_past_year_with_a_gap_is_left_out_unless_it_may_be_filled():
    rows = monthly().query("year != 2003 or month != 2")
    left = card_of(rows, {"season": [1, 3], "summary": "total"})
    assert 2003 not in set(left["years"]["year"])
    filled = card_of(rows, {"season": [1, 3], "summary": "total", "max_missing_months": 1})
    february = 2 + 100 * (45 - 3) / 9
    assert filled["years"].iloc[3][["value", "filled_months"]].tolist() == pytest.approx(
        [301 + february + 303, 1]
    )
    assert "2003 take their baseline means" in said(filled)


def test_short_ended_and_blank_series_get_no_grade():
    rows = pd.concat(
        [
            annual(range(8)).assign(region="LONG"),
            annual(range(8))[5:].assign(region="SHORT"),
            annual(range(6)).assign(region="ENDED"),
            annual([np.nan] * 8).assign(region="BLANK"),
        ]
    )
    tables = card_of(rows)
    assert tables["card"].dropna(subset="grade")["region"].tolist() == ["LONG"]
    assert tables["trends"]["region"].tolist() == ["ENDED", "LONG"]
    assert "(ENDED), 2007 has no value, and the last is of 2005" in said(tables)
    assert "(SHORT), there are fewer than the 5 years needed for anomalies, a grade" in said(tables)


def test_an_earlier_year_is_graded_without_hindsight():
    tables = card_of(annual([1, 2, 3, 4, 5, 6, 7, 99]), year=2006, trend_from=2002)
    assert tables["card"]["grade"].item() == "highest"
    assert tables["trends"].iloc[0][["years", "per_decade"]].tolist() == pytest.approx([5, 10])


def test_the_bureaus_series_are_graded_beside_one_of_the_same_name(tmp_path):
    rows = monthly()
    files = {
        "environment": rows.assign(series="SOI", value=rows["value"].replace(1, -999)),
        "soi": "".join(f"{r.year}{r.month:02},{r.month}\n" for r in rows.itertuples()),
        "rainfall": rows[["year", "month"]].assign(rainfall_mm=10),
    }
    tables = calculated(tmp_path, "environment", files, environment={})
    values = tables["card"].set_index("series")["value"].to_dict()
    assert values == {"SOI": 1006.5, "rainfall": 120, "soi_input": 6.5}
    assert "-999 is used as a real value" in said(tables)


def test_rainfall_alone_makes_a_study_whose_assessment_year_is_graded(tmp_path):
    files = {"rainfall": monthly().assign(rainfall_mm=10)}
    calendar = {"first_year": 2000, "assessment_year": 2009}
    card = calculated(tmp_path, "environment", files, environment={}, calendar=calendar)["card"]
    assert card.iloc[0][["year", "value", "unit"]].tolist() == [2009, 120, "mm"]


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ("flow,,2000,1,5\nflow,,2000,1,5\n", "is repeated at environment.csv, line 2"),
        ("flow,a,2000,,5\nflow,A,2000,,6\n", "is repeated at environment.csv, line 2"),
        ("flow,,2000,1,5\nflow,,2000,,5\n", "both with and without a month"),
        ("flow,,2000,1,5\nFlow,,2000,2,5\n", "another case"),
        ("flow,,2000,1,5\nflow,,2000,13,5\n", "out of range"),
    ],
)
def test_repeated_and_muddled_rows_are_refused(tmp_path, rows, reason):
    with pytest.raises(RefusedInputs) as refusal:
        calculated(tmp_path, "environment", {"environment": HEADER + rows}, environment={})
    assert reason in " ".join(refusal.value.rejected.query("line == 3")["reason"])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"series": {"flwo": {}}}, 'Did you mean "flow"'),
        ({"series": {"flow": {"season": [11, 4]}}}, "has no months"),
        ({"year": 1990}, "by the graded year"),
    ],
)
def test_settings_that_do_not_suit_the_series_are_refused(settings, message):
    with pytest.raises(SettingsError, match=message):
        card_of(annual(range(8)), **settings)


def test_the_trend_is_that_of_dense_matrices_summed_over_a_grid():
    years = np.array([1, 2, 3, 5, 6, 9, 10, 11, 12, 14])
    values = np.array([3.1, 2.2, 4.0, 5.9, 6.3, 4.4, 5.2, 7.7, 9.1, 8.0])
    design, found = np.column_stack([np.ones(10), years]), []
    for rho in np.sin(np.linspace(-np.pi / 2, np.pi / 2, 601)[1::2]):
        inverse = np.linalg.inv(rho ** np.abs(years[:, None] - years))
        information = design.T @ inverse @ design
        beta = np.linalg.solve(information, design.T @ inverse @ values)
        squares = (values - design @ beta) @ inverse @ (values - design @ beta)
        weight = np.sqrt(np.linalg.det(inverse) / np.linalg.det(information)) / squares**4
        found.append((weight, beta[1], np.sqrt(squares / 8 * np.linalg.inv(information)[1, 1])))
    weights, slopes, errors = np.array(found).T
    trend = fit_trend(years, values, 0.9)
    below = [np.average(stats.t.cdf(end, 8, slopes, errors), weights=weights) for end in trend[:3]]
    assert below == pytest.approx([0.5, 0.05, 0.95], abs=1e-3)


def recovered(count, rho, kept, replicates):
    """For a slope of 0.05 and errors of sd 1: the mean, its error, coverage, and that of OLS."""
    rng, found = np.random.default_rng(1), []
    for _ in range(replicates):
        errors = [rng.normal()]
        for shock in rng.normal(0, math.sqrt(1 - rho**2), count - 1):
            errors.append(rho * errors[-1] + shock)
        years = np.sort(rng.choice(count, kept, replace=False))
        values = 20 + 0.05 * years + np.array(errors)[years]
        trend, (line, covariance) = (
            fit_trend(years, values, 0.95),
            np.polyfit(years, values, 1, cov=True),
        )
        plain = abs(line[0] - 0.05) / math.sqrt(covariance[0, 0])
        found.append((trend.slope, trend.lower < 0.05 < trend.upper, plain))
    slopes, covered, plain = np.array(found).T
    naive = (plain < stats.t.ppf(0.975, kept - 2)).mean()
    return slopes.mean(), stats.sem(slopes), covered.mean(), naive


def test_a_trend_is_recovered_through_autocorrelation_that_misleads_least_squares():
    slope, error, coverage, naive = recovered(40, 0.6, 36, 200)
    assert slope == pytest.approx(0.05, abs=3 * error)
    assert coverage > 0.9
    assert naive < 0.8


@pytest.mark.slow
@pytest.mark.parametrize(("count", "kept"), [(15, 15), (50, 50), (50, 35)])
@pytest.mark.parametrize("rho", [0, 0.5, 0.8])
def test_the_trends_interval_covers_the_truth(count, kept, rho):
    slope, error, coverage, naive = recovered(count, rho, kept, 1000)
    print(
        f"\n{kept} of {count}, ρ {rho}: {slope:.4f} ± {error:.4f}, {coverage:.1%}, OLS {naive:.1%}"
    )
    assert slope == pytest.approx(0.05, abs=3 * error)
    assert coverage > 0.9


@pytest.mark.slow
def test_a_study_of_series_alone_runs_to_its_report(tmp_path):
    rows = pd.concat([monthly(), annual([1, 2, 4]).assign(series="cyclones", region="west")])
    page = reported(tmp_path, {"environment": rows}, environment={})
    for words in ("The environment in 2010", "Highest on record", "No grade"):
        assert words in page
