"""Catch and CPUE at low effort, and the weekly totals that may be shown."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.report.disclosure.totals import disclose_weeks
from prawnstock.review.low_data.fishing import describe_fishing
from prawnstock.review.low_data.settings import LowDataSettings
from support.examples import example


def logbook(*days):
    """From (date, vessels, kg each)."""
    rows = [(pd.Timestamp(date), name, kg) for date, vessels, kg in days for name in vessels]
    table = pd.DataFrame(rows, columns=["date", "vessel", "target_kg"])
    return table.assign(year=table["date"].dt.year, period=table["date"].dt.quarter, in_region=True)


def weeks_of(days, **limits):
    table = disclose_weeks(days, ConfidentialitySettings(**limits))
    return table[["first_week", "last_week", "boat_days", "catch_t"]].to_numpy().tolist()


def described(days, min_days=5, **changes):
    weeks = disclose_weeks(days, ConfidentialitySettings())
    periods = weeks.groupby(["year", "period"], as_index=False)[["boat_days", "catch_t"]].sum()
    annual = periods.groupby("year", as_index=False)[["boat_days", "catch_t"]].sum()
    annual["nominal"] = annual["catch_t"] / annual["boat_days"]
    periods["withheld"] = False
    return describe_fishing(
        annual, periods, weeks, 2001, [3, 4], min_days, LowDataSettings(**changes)
    )


def test_a_small_week_is_pooled_and_a_withheld_quarter_is_left_out():
    days = logbook(
        ("2021-08-01", "abcde", 1000),  # week 31
        ("2021-08-08", "ab", 500),
        ("2021-08-15", "abcde", 200),
        ("2021-08-22", "abcde", 400),
        ("2021-08-29", "a", 1000),
        ("2021-10-05", "abcd", 9000),
    )
    assert weeks_of(days) == [[31, 31, 5, 5], [32, 33, 7, 2], [34, 35, 6, 3]]
    assert weeks_of(days, min_vessels=6) == []
    assert weeks_of(days.assign(in_region=False)) == []


def test_a_month_less_its_weeks_leaves_no_small_cell():
    """Week 35 has six days, but August less week 34 would be one boat's day."""
    days = logbook(
        ("2021-08-22", "abcde", 200), ("2021-08-31", "a", 1000), ("2021-09-01", "abcde", 200)
    )
    assert weeks_of(days) == [[34, 35, 11, 3]]


@settings(max_examples=40)
@given(
    st.sets(st.tuples(st.integers(0, 100), st.sampled_from("abcd")), min_size=20, max_size=120),
    st.integers(0, 9),
    st.integers(1, 3),
)
def test_no_difference_of_weeks_months_and_quarters_is_a_small_cell(fished, min_days, min_vessels):
    start = pd.Timestamp("2020-08-01")
    days = logbook(*((start + pd.Timedelta(days=n), name, 1) for n, name in sorted(fished)))
    secrecy = ConfidentialitySettings(min_boat_days=min_days, min_vessels=min_vessels)
    weeks = disclose_weeks(days, secrecy)

    def small(rows):
        return secrecy.withholds(len(rows), rows["vessel"].nunique())

    for period, own in days.groupby("period"):
        counts = weeks.loc[weeks["period"] == period, "boat_days"]
        assert counts.sum() == (0 if small(own) else len(own))
        if not small(own):
            # Every total is of a run of days, so any difference is made of these pieces.
            month = own["date"].dt.month
            months_shown = not any(small(rows) for _, rows in own.groupby(month))
            pieces = own.groupby([np.repeat(counts.index, counts), month * months_shown])
            assert not any(small(rows) for _, rows in pieces)


def test_withheld_fishing_changes_nothing_that_is_shown(redleg):
    changes = {"confidentiality.min_boat_days": 30, "low_data.years": {"first": 1990, "last": 1990}}
    fishery = example("jbg_redleg", changes)

    def study(tables):
        return calculate(fishery, BUNDLED, ["cpue", "disclosure", "low_data"], dict(tables))

    first = study(redleg)
    hidden = first["disclosure/periods"].query("withheld")[["year", "period"]]
    assert len(hidden.query("year >= 1999 and period >= 3")) > 2
    days = redleg["split/catch"]
    secret = days.merge(hidden, "left", indicator=True)["_merge"].eq("both") & days["in_region"]
    other = days.assign(target_kg=days["target_kg"].mask(secret, days["target_kg"] / 2))
    second = study(redleg | {"split/catch": other})
    for name in ("points", "lines", "season", "catch_levels"):
        assert len(first[f"low_data/{name}"])
        pd.testing.assert_frame_equal(first[f"low_data/{name}"], second[f"low_data/{name}"])
    so_far = first["low_data/season"].groupby("year")["boat_days_so_far"]
    assert so_far.diff().min() >= 30 and so_far.min().min() >= 30


def test_the_spread_and_the_trend_of_weekly_cpue_are_as_worked_by_hand():
    rates = {"2001-08-01": 3000, "2001-08-08": 2000, "2001-08-15": 1000, "2002-08-01": 500}
    tables = described(logbook(*((date, "abcde", kg) for date, kg in rates.items())))
    spread = tables["points"].query("relation == 'cv_on_effort'")
    assert spread[["panel", "year", "x", "y"]].to_numpy().tolist() == [[3, 2001, 15, 0.5]]
    (trend,) = tables["lines"].itertuples()
    assert (trend.relation, trend.panel) == ("cpue_on_week", 2001)
    assert trend.slope == pytest.approx(-1)
    assert list(tables["season"]["catch_so_far_t"]) == [15, 25, 30, 2.5]


def test_the_seasons_are_related_in_the_years_with_enough_days_in_both():
    """(1, 1), (2, 3) and (3, 2) have a correlation of a half."""
    rates = {2000: (9, 9), 2001: (1, 1), 2002: (2, 3), 2003: (3, 2)}
    days = [("2004-05-01", "abcde", 9000), ("2004-08-01", "abcdef", 1), ("2005-08-01", "abcdef", 1)]
    for year, (rest, season) in rates.items():
        days += [
            (f"{year}-05-01", "abcdef", 1000 * rest),
            (f"{year}-08-01", "abcdef", 1000 * season),
        ]
    tables = described(logbook(*days), min_days=6)
    fit = tables["lines"].set_index("relation").loc["season_on_rest"]
    assert list(fit[["points", "intercept", "slope", "r_squared", "p_value"]]) == pytest.approx(
        [3, 1, 0.5, 0.25, 2 / 3]
    )
    assert list(tables["season"].query("only_season")["year"]) == [2005]


def test_the_quickest_season_to_a_share_of_the_median_catch():
    """Of 10, 20 and 40 t. The last has 5 t after 5 days, and then takes 7 t a day."""
    days = logbook(
        ("2001-08-01", "abcdefghij", 1000),
        ("2002-08-01", "abcdefghijklmnopqrst", 1000),
        ("2003-08-01", "abcde", 1000),
        ("2003-08-08", "abcde", 7000),
    )
    levels = described(days, low_catch_shares=[0.6, 3])["catch_levels"]
    assert list(levels["catch_t"]) == [12, 60]
    assert list(levels["boat_days"]) == pytest.approx([6, np.nan], nan_ok=True)


def test_the_published_catch_follows_effort_and_assumed_quarters_are_not_used(published):
    """The revision (5.1) has p < 0.01. Shared out by effort, quarters would agree by design."""
    fishery = example("jbg_published", {"low_data": {"longest_gap": 0}})
    tables = calculate(fishery, BUNDLED, ["disclosure", "low_data"], dict(published))
    (fit,) = tables["low_data/lines"].itertuples()
    assert (fit.relation, fit.panel, fit.points) == ("catch_on_effort", 0, 15)
    assert fit.slope > 0 and fit.p_value < 0.01
    assert tables["low_data/season"].empty
