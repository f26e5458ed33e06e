from dataclasses import astuple, replace

import numpy as np
import pandas as pd
import pytest

from prawnstock.errors import FitError, SettingsError
from prawnstock.harvest.control import HarvestRule, findings_of, pattern_of
from prawnstock.harvest.control.results import advice_tables
from prawnstock.harvest.hockey_stick.settings import AdviceSettings
from prawnstock.stocks.series import Series
from support.toy_stock import toy


def advised(stock, series, function=None, released=None, **settings):
    rule = HarvestRule(AdviceSettings(**settings), function)
    levels = rule.levels(stock)
    past = findings_of(rule, stock, levels, series, released)
    tables = advice_tables(rule, stock, levels, series, past, 0.9)
    return tables["summary"].set_index("quantity"), tables["decision"].iloc[0], tables


def limits(*given, **settings):
    return advised(*given, **settings)[0]["value"].reindex(["tac", "tae"]).tolist()


@pytest.mark.parametrize(
    ("now_t", "f", "branch"),
    [
        (1500, 0.2, "at_or_above_bmsy"),
        (800, 0.16, "below_bmsy"),
        (500, 0.1, "below_bmsy"),
        (300, 0.1, "first_breach"),
    ],
)
def test_the_hockey_stick_cuts_fmsy_in_proportion_below_bmsy(now_t, f, branch):
    summary, decision, _ = advised(*toy(now_t))
    assert summary.loc[["tac", "tae"], "value"].tolist() == pytest.approx(
        [f * now_t, f / 0.001 / 2]
    )
    assert (decision["branch"], decision["target_from"]) == (branch, "f_msy")
    assert summary.loc["f_over_fmsy", "value"] == pytest.approx(100 / now_t / 0.2)


def test_a_second_breach_closes_the_fishery_unless_the_record_says_it_is_the_first():
    summary, decision, tables = advised(*toy(300, before_t=400))
    assert (decision["status"], summary.loc["tac", "value"]) == ("closed", 0)
    assert tables["history"].iloc[-1][["below_limit", "closed"]].all()
    released = pd.DataFrame({"year": [2003], "below_limit": [False], "closed": [False]})
    assert advised(*toy(300, before_t=400), released=released)[1]["branch"] == "first_breach"


def test_without_effort_the_advice_is_a_catch_alone():
    summary = advised(*toy(1500, effort=False), share_of_f_msy=0.8)[0]
    assert (summary.loc["tac", "value"], "tae" in summary.index) == (pytest.approx(240), False)


def test_the_interval_is_of_what_each_draw_would_be_given():
    summary = advised(*toy(np.linspace(600, 1600, 101)))[0]
    assert summary.loc["tac", ["value", "lower", "upper"]].tolist() == pytest.approx(
        [0.2 * 1100, 0.2 * 0.65 * 650, 0.2 * 1550]
    )


def test_a_percentile_reads_both_the_status_and_the_catch_low():
    summary, decision, _ = advised(*toy(np.linspace(600, 1600, 101)), percentile=35)
    assert summary.loc["tac", "value"] == pytest.approx(0.2 * 0.95 * 950)
    assert summary.loc["b_over_bmsy", "value"] == pytest.approx(1.1)
    assert "percentile 35" in decision["reason"]


@pytest.mark.parametrize(
    ("now_t", "effort", "last", "expected"),
    [
        (1500, True, {}, [0.12 * 1500, 60]),
        (1500, False, {}, [120, np.nan]),
        (1500, True, {"tac": 200}, [240, 80]),
        (600, True, {"tae": 100}, [0.16 * 600, 80]),
        (300, True, {"tae": 100}, [30, 50]),
        (1500, True, {"tae": 0}, [300, 100]),
        (1500, True, {"tae": 90}, [300, 100]),
    ],
    ids=["rise", "of catch", "managed by catch", "fall", "below the limit", "reopening", "within"],
)
def test_a_cap_holds_the_change_from_last_year(now_t, effort, last, expected):
    found = limits(*toy(now_t, effort=effort), max_change=0.2, last=last)
    assert found == pytest.approx(expected, nan_ok=True)


def test_a_cap_that_binds_is_told_with_the_limit_that_it_replaced():
    summary, decision, _ = advised(*toy(1500), max_change=0.2)
    assert "would then be 100 boat days, but may rise by no more than 20%" in decision["reason"]
    assert decision["reason"].endswith("from the 50 boat days fished in 2004.")
    assert summary.loc["tae", "upper"] == pytest.approx(60)
    given = advised(*toy(1500), max_change=0.2, last={"tae": 70})[1]
    assert given["reason"].endswith("from the last limit, of 70 boat days.")


def cautions(*given, **settings):
    return " ".join(advised(*given, **settings)[2]["notes"]["message"])


def test_a_cap_that_holds_the_fishing_above_fmsy_has_a_caution():
    assert "at 2.4 times FMSY" in cautions(*toy(600), max_change=0.2, last={"tae": 300})
    assert "FMSY" not in cautions(*toy(600), max_change=0.2, last={"tae": 100})


def test_an_fmsy_at_the_models_ceiling_is_no_target():
    stock, series = toy(1500)
    stock = replace(stock, points=stock.points._replace(f_msy=np.array([0.9])))
    with pytest.raises(FitError, match="there is no FMSY"):
        advised(stock, series)
    years = {"reference_years": {"first": 2000, "last": 2002}, "target_from": "reference_years"}
    assert "Do not rely on MSY" in cautions(stock, series, **years)


def test_draws_with_no_bmsy_are_counted():
    stock, series = toy(np.linspace(600, 1600, 100))
    b_msy = np.where(np.arange(100) < 6, np.inf, 1000)
    stock = replace(stock, points=stock.points._replace(b_msy=b_msy))
    assert "The 6% of draws that have no BMSY" in cautions(stock, series)


def test_effort_that_ended_long_ago_sets_no_tae():
    stock, series = toy(1500)
    longer = series.followed_by(replace(toy(1500, effort=False)[1], years=series.years + 5))
    assert limits(stock, longer) == pytest.approx([300, np.nan], nan_ok=True)


def test_reference_years_give_the_target_stock_and_its_rate():
    years = {"reference_years": {"first": 2000, "last": 2002}}
    summary = advised(*toy(900, before_t=1200), **years, target_from="reference_years")[0]["value"]
    assert summary[["b_mey", "b_msy", "b_lim"]].tolist() == pytest.approx([1200, 1000, 500])
    assert summary["tac"] == pytest.approx(100 / 1200 * 0.9 * 900)
    # 1,500 (1 − F) + 200 is 1,200 t in the second year.
    by_projection = advised(*toy(1500, before_t=1200), **years, years_to_target=2)[0]["value"]
    assert by_projection["f_target"] == pytest.approx(1 / 3)
    with pytest.raises(SettingsError, match="ends in 2009, after the assessment year, 2004"):
        advised(*toy(900), reference_years={"first": 2000, "last": 2009})


def test_a_function_is_given_the_situation_and_sets_the_share():
    seen = []

    def own(situation):
        seen.append(situation)
        return situation.b_over_bmsy / 2

    assert limits(*toy(800), own) == pytest.approx([0.2 * 0.4 * 800, 40])
    assert astuple(seen[0]) == (2005, 0.8, 1.0, 100, 50)


@pytest.mark.parametrize("share", [-1, np.nan, None, [1, 2]])
def test_a_function_that_gives_no_share_is_named(share):
    def odd(situation):
        return share

    with pytest.raises(SettingsError, match=r"advice\.function: odd must return"):
        advised(*toy(800), odd)


def test_advice_beyond_all_experience_has_a_caution_and_modest_advice_has_none():
    assert "more than has been taken in any year" in cautions(*toy(1000))
    assert cautions(*toy(1000), share_of_f_msy=0.4) == ""


def test_the_pattern_is_of_recent_fishing_in_the_open_periods():
    days = np.array([[9.0, 9, 9, 9], *[[1.0, 5, 1, 3]] * 5])
    series = Series(np.arange(2000, 2006), days, {"fleet": days}, days, days > 0)
    assert pattern_of(AdviceSettings(), series) is None
    assert pattern_of(AdviceSettings(open_periods=[3, 4]), series) == pytest.approx(
        [0, 0, 0.25, 0.75]
    )
    first = AdviceSettings(effort_pattern_years={"first": 2000, "last": 2000})
    assert pattern_of(first, series) == pytest.approx([0.25] * 4)
