"""A logbook of trips is counted as the days that it stands for."""

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.artifacts.migrations import migrate
from prawnstock.engine.settings.common import Calendar, ConfidentialitySettings, Species
from prawnstock.engine.tables import TABLES
from prawnstock.harvest.triggers.readings import other_catches
from prawnstock.index.cpue.rates import index_from_logbook
from prawnstock.index.ledger.balance import logbook_ledger
from prawnstock.index.power.estimate import constant_series, estimate_fishing_power
from prawnstock.index.power.fishing import from_logbook
from prawnstock.index.power.settings import PowerSettings
from prawnstock.index.split.catch import keep_whole
from prawnstock.index.sufficiency.rules import rules_on_logbook
from prawnstock.index.sufficiency.settings import SufficiencySettings
from prawnstock.index.surveys.fishery import logbook_rates
from prawnstock.inputs.ledger import TRIP_DAYS, Ledger
from prawnstock.inputs.reconcile.checks import monitored_days, reconcile
from prawnstock.inputs.reconcile.settings import ReconcileSettings
from prawnstock.report.disclosure.totals import disclose_logbook, disclose_weeks
from prawnstock.review.in_season.readings import read_trigger
from prawnstock.review.in_season.settings import InSeasonTriggerSettings
from prawnstock.review.indicators.settings import IndicatorSettings
from prawnstock.review.indicators.signs import indicators
from prawnstock.review.low_data.refits import partial_cpue
from prawnstock.stocks.tally.totals import tally_catch
from support.logbooks import logbook_of

CALENDAR, SECRET = Calendar(first_year=2001), ConfidentialitySettings()


def three_day_trips():
    """Each lies within a week and a month. The last quarter of 2002 has one, a small cell."""
    rng, rows = np.random.default_rng(0), []
    for year in (2001, 2002, 2003):
        starts = pd.date_range(f"{year}-01-01", periods=39, freq="7D")
        rows += [(vessel, day) for day in starts[starts.day < 26] for vessel in "AB"]
    rows = pd.DataFrame([*rows, ("A", pd.Timestamp("2002-11-05"))], columns=["vessel", "date"])
    return logbook_of(
        rows.sort_values("date").assign(
            catch_kg=rng.gamma(5, 200, len(rows)),
            **{"effort.days": 3.0},
            in_region=lambda trips: (rng.random(len(trips)) > 0.2) | (trips["date"].dt.month == 11),
        )
    )


def day_by_day(trips):
    return logbook_of(
        pd.concat(
            trips.assign(date=trips["date"] + pd.Timedelta(days=n), catch_kg=trips["catch_kg"] / 3)
            for n in range(3)
        )
        .drop(columns="effort.days")
        .sort_values("date")
    )


def totals_of(logbook):
    periods = rules_on_logbook(logbook, CALENDAR, SufficiencySettings())["periods"]
    split, power = keep_whole(logbook, periods), constant_series(periods, CALENDAR)["series"]
    catch, opening = split["catch"], Ledger("logbook")
    cpue = index_from_logbook(catch, periods, power)
    opening.open("Rows in the files", len(logbook), logbook["catch_kg"].sum() / 1000)
    ledger = logbook_ledger(opening.table(), logbook, catch, cpue["index"])["catch"]
    shown = disclose_logbook(catch, cpue["index"], ledger, SECRET)
    trigger = InSeasonTriggerSettings(kg_per_day=330, weeks=(10, 20), opens="01-01")
    rates = logbook_rates(catch, None, power, periods, ["target"], Species(), SECRET)
    return {
        "periods": periods,
        **{f"cpue/{name}": table for name, table in cpue.items()},
        **{f"shown/{name}": table for name, table in shown.items()},
        "ledger": ledger,
        "weeks": disclose_weeks(catch, SECRET),
        "tally": tally_catch(catch, split["strategies"], power, Species())["weeks"],
        "in_season": read_trigger(logbook, CALENDAR, trigger)["years"],
        "months": indicators(logbook, None, None, None, IndicatorSettings(), SECRET)["months"],
        "partial": partial_cpue(catch),
        "survey": rates["target"].to_frame(),
        "others": other_catches(logbook, {"catch_kg": 1}, np.arange(2001, 2004), np.ones(3)),
    }


def test_trips_give_the_totals_and_rates_of_their_days():
    trips = three_day_trips()
    found, daily = totals_of(trips), totals_of(day_by_day(trips))
    for name, table in daily.items():
        # The ledgers meet once rows have become boat days.
        ours, theirs = (t.tail(3) if "ledger" in name else t for t in (found[name], table))
        pd.testing.assert_frame_equal(
            ours.reset_index(drop=True), theirs.reset_index(drop=True), obj=name, check_dtype=False
        )
    assert found["shown/periods"]["withheld"].sum() == 1
    for name, shown in (("ledger", len(trips)), ("shown/ledger", len(trips) - 1)):
        rows = found[name].set_index("item")["rows"]
        assert (rows["Rows in the files"], rows[TRIP_DAYS]) == (shown, 2 * shown)


@pytest.mark.parametrize("role", ["effort", "efficiency"])
def test_longer_trips_are_not_more_powerful_days(role):
    rng, dates = np.random.default_rng(1), pd.date_range("2001-01-01", "2002-12-31", freq="2D")
    later = dates.year == 2002
    days, plotter = rng.uniform(2, 4, dates.size) * (1 + later), later & (np.arange(365) % 2 == 0)
    kg = 300 * days * 1.2**plotter * rng.lognormal(0, 0.001, dates.size)
    rows = {"date": dates, "catch_kg": kg, "effort.days": days, "plotter": plotter * 1.0}
    logbook = logbook_of(rows | {"vessel": rng.choice(list("ABCDEF"), dates.size)})
    periods = rules_on_logbook(logbook, CALENDAR, SufficiencySettings())["periods"]
    terms = {"C(year)": "abundance", "plotter": "efficiency", "log(days)": role}
    settings = PowerSettings(
        base_year=2001, terms=[{"formula": term, "role": own} for term, own in terms.items()]
    )
    catch = keep_whole(logbook, periods)["catch"]
    power = estimate_fishing_power(catch, None, None, periods, settings)
    truth = np.average(1.2 ** plotter[later], weights=days[later])
    assert list(power["series"]["fishing_power"]) == pytest.approx([1, truth], abs=0.002)
    assert "move a day's catch" not in " ".join(power["notes"]["message"])
    assert from_logbook(catch, None, None, periods).covariates == ["plotter"]


@pytest.mark.parametrize("latitude", [-13.0, np.nan])
def test_a_trip_explains_the_monitored_days_around_it(latitude):
    trips = logbook_of(
        {"vessel": "A", "date": ["2001-05-10", "2001-08-01"], "catch_kg": 9.0, "effort.days": 3.5}
    ).assign(latitude=latitude)
    seen = pd.to_datetime(["2001-05-07", "2001-05-08", "2001-05-09", "2001-06-01"]).as_unit("ms")
    positions = pd.DataFrame(
        {"vessel": "A", "date": seen, "latitude": -13.0, "longitude": 128.0, "in_region": True}
    )
    outcomes = reconcile(trips, None, positions, ReconcileSettings())["positions"]["outcome"]
    assert list(outcomes) == ["agrees", "not_logged", "not_monitored"]
    days = monitored_days(trips, positions, np.array([2001]), np.ones(1))
    assert list(days.loc[2001]) == [4, 0.5 + 3.5]


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("in_season/years", "boat_days"),
        ("indicators/months", "boat_days"),
        ("low_data/partial", "boat_days"),
        ("low_data/season", "boat_days_so_far"),
    ],
)
def test_whole_days_that_were_stored_open_as_amounts(table, column):
    migrated = migrate(pd.DataFrame({column: [7]}), table, 1, 2)[column]
    assert (migrated.item(), migrated.dtype) == (7, TABLES[table].columns[column].dtype)
