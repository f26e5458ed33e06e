import numpy as np
import pandas as pd
import pytest

from prawnstock.delay import Series
from prawnstock.delay.strategy import advise_by_triggers, other_catches, trigger_table
from prawnstock.delay.yields import emsy_table
from prawnstock.errors import FitError, SettingsError
from prawnstock.settings.delay import TriggerStrategySettings

LIMITS = {"boat_days": 4000, "catch_t": 680, "other_catch_t": {"endeavour_kg": 620}}
QUIET = (3999, 679, 619)


def strategy(**changes):
    return TriggerStrategySettings(**{"max_tae": 9200, "cpue_mean_years": 1} | LIMITS | changes)


@pytest.mark.parametrize(
    ("years", "jointly", "separately"),
    [
        ([QUIET, QUIET], [], []),
        ([QUIET, (4000, 680, 620)], [], []),
        ([(4000, 0, 0), (4000, 0, 0)], ["boat_days"], ["boat_days"]),
        ([(0, 680, 0), (0, 700, 0)], ["catch_t"], ["catch_t"]),
        ([(0, 0, 620), (0, 0, 620)], ["endeavour_kg"], ["endeavour_kg"]),
        ([(4000, 0, 0), (0, 680, 0)], ["boat_days", "catch_t"], []),
        ([(4000, 0, 0), QUIET, (4000, 0, 0)], [], []),
        ([(4000, 0, 0), (4000, 0, 0), QUIET], [], []),
        ([(4000, 0, 0)], [], []),
    ],
)
def test_which_triggers_fire_in_the_last_year(years, jointly, separately):
    totals = pd.DataFrame(years, columns=["boat_days", "catch_t", "endeavour_kg"])
    for combined, expected in {"jointly": jointly, "separately": separately}.items():
        table = trigger_table(totals, strategy(combined=combined))
        assert list(table.query(f"year == {len(years) - 1} and fired")["trigger"]) == expected


def advice(status="converged", msy=600.0, power=1.25, estimate=600.0, thin=(), **changes):
    """CPUE is 50 kg a standard day in 2017 and 100 in 2018, each from 4,000 boat days."""
    days = np.full((2, 4), 1000.0)
    series = Series(
        np.array([2017, 2018]), days * [[0.05], [0.1]], {"fleet": days}, days, days > 0, True, thin
    )
    values = {"msy": msy, "b_0": 900, "b_msy": 300, "b_over_bmsy": 2, "b_over_b0": 2 / 3}
    points = pd.DataFrame(
        [("beverton_holt", name, v, 0.5 * v, 2 * v) for name, v in values.items()],
        columns=["curve", "quantity", "value", "lower", "upper"],
    ).assign(estimate=estimate)
    assessment = {
        "fit": pd.DataFrame({"status": [status], "reason": "So it went."}),
        "trajectory": pd.DataFrame({"spawning_biomass_t": [600.0], "lower": 500.0, "upper": 700.0}),
    }
    others = pd.DataFrame({"endeavour_kg": 0.0}, series.years)
    return advise_by_triggers(assessment, points, series, others, power, strategy(**changes))


@pytest.mark.parametrize(
    ("changes", "tae", "basis"),
    [
        ({}, 4800, "e_msy"),  # 600 t over 100 kg, over 1.25
        ({"cpue_mean_years": 2}, 6400, "e_msy"),  # over 75 kg
        ({"cpue_year": 2017}, 9200, "cap"),  # 9,600
    ],
)
def test_the_tae_is_emsy_in_todays_days_up_to_the_cap(changes, tae, basis):
    tables = advice(**changes)
    row = tables["summary"].set_index("quantity").loc["tae"]
    assert (row["value"], row["upper"]) == pytest.approx((tae, 9200))
    decision = tables["decision"].iloc[0]
    assert (decision["target_from"], decision["review"]) == (basis, True)
    assert "triggered, by effort in 2017" in decision["reason"]


@pytest.mark.parametrize(
    "fault", [{"status": "failed"}, {"msy": np.nan}, {"msy": 0.0}, {"estimate": np.nan}]
)
def test_no_advice_without_a_fit_and_an_msy(fault):
    with pytest.raises(FitError, match="No advice is given for 2019"):
        advice(**fault)


def test_a_year_that_is_not_assessed_has_its_triggers_and_no_tae():
    tables = advice("not_run")
    assert tables["summary"].empty
    assert tables["decision"].iloc[0][["status", "review"]].tolist() == ["not_assessed", True]


@pytest.mark.parametrize(("mean_years", "cautions"), [(1, 0), (2, 1)])
def test_a_thin_year_behind_the_tae_is_queried(mean_years, cautions):
    notes = advice(thin=(2017,), cpue_mean_years=mean_years)["notes"]
    assert notes["message"].str.contains("full weight to 2017").sum() == cautions


def test_a_cpue_year_without_cpue_is_named():
    with pytest.raises(SettingsError, match=r"triggers\.cpue_year.*2003"):
        advice(cpue_year=2003)


def test_a_blank_catch_is_not_taken_for_none_unless_the_limit_is_reached_anyway():
    logbook = pd.DataFrame(
        {
            "year": [2016, 2017, 2017, 2018, 2018],
            "other_kg": [1000, 1000, None, 9000, None],
            "in_region": True,
        }
    )
    totals = other_catches(
        logbook, {"other_kg": 5}, np.arange(2015, 2019), np.array([1, 0.5, 1, 1])
    )
    np.testing.assert_array_equal(totals["other_kg"], [0, 2, np.nan, 9])


def test_a_running_mean_leaves_out_a_year_with_too_few_days():
    days = np.array([[1000.0], [2], [1000]])
    series = Series(
        np.arange(2016, 2019), days * [[0.05], [9], [0.1]], {"fleet": days}, days, days > 10
    )
    table = emsy_table(series.annual_cpue_kg, dict.fromkeys(["value", "lower", "upper"], 600), (3,))
    assert table["value"].item() == pytest.approx(8000)
