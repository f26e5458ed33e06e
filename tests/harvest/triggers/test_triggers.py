import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from prawnstock.errors import FitError, SettingsError
from prawnstock.harvest.triggers.hold import hold_of
from prawnstock.harvest.triggers.readings import other_catches, trigger_table
from prawnstock.harvest.triggers.settings import TriggerStrategySettings
from prawnstock.harvest.triggers.strategy import advise_by_triggers
from prawnstock.harvest.yields.points import emsy_table
from prawnstock.inputs.reconcile.checks import monitored_days
from prawnstock.numerics.settings import EstimationSettings
from prawnstock.stocks.delay_difference.settings import YieldSettings
from prawnstock.stocks.series import Series
from support.examples import example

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


def advice(
    status="converged", msy=600.0, power=1.25, estimate=600.0, thin=(), given=None, **changes
):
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
    return advise_by_triggers(
        assessment, points, series, others, power, strategy(**changes), **given or {}
    )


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


def test_the_tae_by_other_years_cpue_stands_beside_the_strategys():
    given = {"yields": YieldSettings(cpue_years=[2017])}
    bases = advice(cpue_mean_years=2, given=given)["bases"]
    assert bases[["first_year", "last_year", "chosen", "value"]].to_numpy().tolist() == [
        [2017, 2018, True, pytest.approx(6400)],
        [2017, 2017, False, 9200],
        [2018, 2018, False, pytest.approx(4800)],
    ]


def test_each_headline_has_the_level_of_its_own_interval():
    given = {
        "yields": YieldSettings(interval_level=0.8),
        "estimation": EstimationSettings(interval_level=0.5),
    }
    levels = advice(given=given)["summary"].set_index("quantity")["level"]
    assert levels.pop("b_current") == 0.5
    assert set(levels) == {0.8}


@pytest.mark.parametrize("status", ["converged", "not_run"])
def test_a_strategy_without_triggers_is_not_called_untriggered(status):
    decision = advice(status, boat_days=None, catch_t=None, other_catch_t={})["decision"].iloc[0]
    assert (decision["branch"], decision["review"]) == ("no_triggers", False)
    assert "has no triggers" in decision["reason"]
    assert "triggered" not in decision["reason"]


@pytest.mark.parametrize(("msy", "cautions"), [(499.0, 0), (501.0, 1)])
def test_a_tae_beyond_any_years_effort_is_queried(msy, cautions):
    assert advice(msy=msy)["notes"]["message"].str.contains("more than the fleet").sum() == cautions


def standing(first_year, boat_days=5000):
    return {"tae_years": 3, "standing_tae": {"boat_days": boat_days, "first_year": first_year}}


@pytest.mark.parametrize(
    ("year", "triggered_in", "days", "words"),
    [
        (2014, [], None, ""),  # not yet set
        (2015, [], 5000, "2016-2018 stays in force"),
        (2017, [], 5000, "stays in force"),
        (2018, [], None, "has run out"),
        (2017, [2015], 5000, "stays in force"),  # known when it was set
        (2017, [2016], None, "triggered in 2016"),
        (2017, [2017], None, "triggered in 2017"),
    ],
)
def test_a_tae_is_held_for_three_years_unless_the_strategy_is_triggered(
    year, triggered_in, days, words
):
    hold = hold_of(strategy(**standing(2016)), year, triggered_in)
    assert hold.boat_days == days
    assert words in hold.reason


def test_a_held_tae_has_no_interval_and_the_new_one_stands_beside_it():
    tables = advice(boat_days=4001, **standing(2017))
    summary = tables["summary"].set_index("quantity")
    assert summary.loc[["tae", "tae_if_reset"], "value"].tolist() == pytest.approx([5000, 4800])
    assert summary.loc["tae", ["lower", "upper", "level"]].isna().all()
    assert tables["decision"]["target_from"].item() == "held"
    triggered = advice(**standing(2017))["summary"].set_index("quantity")
    assert triggered.loc["tae", "value"] == pytest.approx(4800)


@pytest.mark.parametrize(("days", "cautions"), [(3100, 0), (3300, 1)])
def test_a_held_tae_that_the_assessment_no_longer_supports_is_queried(days, cautions):
    """An MSY of 100 to 400 t gives 800 to 3,200 days."""
    notes = advice(msy=200.0, boat_days=4001, **standing(2017, days))["notes"]
    assert notes["message"].str.contains("TAE in force is above").sum() == cautions


def test_a_held_tae_outlasts_a_year_that_is_not_assessed():
    decision = advice("not_run", boat_days=4001, **standing(2017))["decision"]
    assert "5,000 days for 2017-2019 stays in force" in decision["reason"].item()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"triggers.standing_tae": {"boat_days": 9201, "first_year": 2018}}, "above max_tae"),
        (
            {
                "triggers.standing_tae": {"boat_days": 1, "first_year": 2018},
                "triggers.tae_years": 1,
            },
            "needs tae_years",
        ),
        ({"triggers.boat_days": None}, "no use without the trigger boat_days"),
        ({"inputs.positions": None, "reconcile": None}, "needs inputs.positions"),
    ],
)
def test_settings_that_cannot_work_are_refused(changes, words):
    with pytest.raises(ValidationError, match=words):
        example("torres_tiger", changes)


def test_monitored_days_are_counted_once_and_gaps_are_filled_from_the_logbook():
    def days(*rows):
        table = pd.DataFrame(rows, columns=["vessel", "date", "in_region"])
        return table.assign(date=pd.to_datetime(table["date"]))

    logbook = days(
        ("A", "2016-05-01", True),  # before monitoring, when half the fleet kept logbooks
        ("A", "2018-05-01", True),
        ("A", "2018-05-02", True),  # seen elsewhere
        ("A", "2018-05-03", True),  # not seen
        ("A", "2018-05-04", False),
    )
    positions = days(
        *[("A", "2018-05-01", inside) for inside in (True, True, False)],
        ("A", "2018-05-02", False),
        ("B", "2018-05-01", True),  # not logged
        ("B", "2019-01-01", True),
    )
    found = monitored_days(logbook, positions, np.arange(2016, 2019), np.array([0.5, 1, 1]))
    assert found.to_dict("list") == {"monitored": [0, 0, 2], "unmonitored": [2, 0, 1]}


@pytest.mark.parametrize(
    ("monitored", "unmonitored", "triggered", "caution"),
    [
        (4050, 0, True, None),
        (3900, 200, True, None),
        (3000, 1100, True, "In 2018, over 20% of the boat days have no monitored"),
        (3000, 0, False, "disagree on whether effort reached its trigger in 2018"),
    ],
)
def test_the_effort_trigger_is_read_from_the_positions(monitored, unmonitored, triggered, caution):
    """The logbook has 4,000 days in each year."""
    days = pd.DataFrame(
        {"monitored": [4000, monitored], "unmonitored": [0, unmonitored]}, [2017, 2018]
    )
    tables = advice(msy=400.0, given={"monitored": days})
    assert tables["decision"]["review"].item() == triggered
    assert [caution in message for message in tables["notes"]["message"]] == [True] * bool(caution)
