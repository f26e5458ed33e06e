"""What the public ledger, and the difference between two releases, tell of a few boat days."""

import numpy as np
import pandas as pd
import pytest

from prawnstock.report.disclosure.totals import disclose_logbook, disclose_totals, disclose_weeks
from prawnstock.report.sharing.rounding import rounded
from support.accounts import days, entries, logbook, study

DUPLICATES = "Duplicate records"


def with_rows(log, rows):
    return pd.concat([log, pd.DataFrame(rows, columns=log.columns[:6])], ignore_index=True)


def shots(vessel, date, weights):
    rows = [(vessel, date, -13.0, 128.0, 2, kg) for kg in weights]
    return pd.DataFrame(rows, columns=logbook().columns).assign(shot=range(1, len(weights) + 1))


def public(tables):
    return {name[11:]: table for name, table in tables.items() if name.startswith("disclosure/")}


@pytest.mark.parametrize(("date", "line"), [("2019-02-01", None), ("2019-08-20", (-5, np.nan))])
def test_one_day_of_five_shots_pasted_twice_shows_no_tonnes(date, line, tmp_path):
    day = shots("C", date, [200, 230, 250, 270, 284])
    _, tables = study(tmp_path, pd.concat([logbook(), day, day]))
    assert entries(tables["ledger/catch"])[DUPLICATES] == (-5, -1.234)
    shown = entries(tables["disclosure/ledger"]).get(DUPLICATES)
    assert shown == (line and pytest.approx(line, nan_ok=True))


def test_the_copies_of_five_boat_days_show_their_tonnes_unless_they_are_of_too_few_boats(tmp_path):
    log = with_rows(logbook(), days("B", "2019-08", 5, 300))
    assert entries(study(tmp_path, log)[1]["disclosure/ledger"])[DUPLICATES] == (-5, -1.5)
    limit = {"confidentiality.min_vessels": 2}
    assert np.isnan(entries(study(tmp_path, log, limit)[1]["disclosure/ledger"])[DUPLICATES][1])
    both = with_rows(log, days("A", "2019-08", 1, 100))
    assert entries(study(tmp_path, both, limit)[1]["disclosure/ledger"])[DUPLICATES] == (-6, -1.6)


def test_a_whole_file_of_shots_pasted_twice_tells_nothing_of_a_withheld_cell(tmp_path):
    def disclosed(secret_days, secret_kg, early_kg):
        log = logbook(secret_days, secret_kg).iloc[4:-1]  # two days precede the first year
        log.loc[log["date"] < "2019", "catch_kg"] = early_kg
        log = pd.concat([log.assign(hours=10, shot=shot) for shot in (1, 2)])
        return public(study(tmp_path, pd.concat([log, log]))[1])

    one, other = disclosed(4, 777, 50), disclosed(2, 1601, 90)
    for name in one:
        pd.testing.assert_frame_equal(one[name], other[name])
    # The 71 days that are shown caught 12 t, in each of two shots.
    assert entries(one["ledger"])[DUPLICATES] == (-142, -24)


def after(earlier, folder, log):
    fishery, tables = study(folder, log)
    read = [tables[name] for name in ("split/catch", "cpue/index", "ledger/catch")]
    return disclose_logbook(*read, fishery.confidentiality, tables["ingest/removed"], earlier)


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    log = with_rows(logbook(), days("B", "2019-08", 5, 300))
    return log, public(study(tmp_path_factory.mktemp("released"), log)[1])


@pytest.mark.parametrize(
    "late",
    [
        days("C", "2019-08", 2, 433),
        days("C", "2020-09", 2, 433, longitude=129.5),
        days("A", "2019-08", 1, 100),
    ],
    ids=["in the region", "outside it", "one more duplicate"],
)
def test_two_releases_do_not_differ_by_a_few_late_days(late, released, tmp_path):
    log, then = released
    alone, now = (after(earlier, tmp_path, with_rows(log, late)) for earlier in ([], [then]))
    assert not alone["ledger"].equals(then["ledger"])
    for name in ("periods", "annual", "ledger"):
        pd.testing.assert_frame_equal(now[name], then[name])
    assert len(now["monthly"].merge(then["monthly"])) == len(now["monthly"])
    assert "stay as an earlier release gave them" in now["notes"]["message"].item()


def test_the_weeks_of_a_period_that_stays_as_released_are_not_shown(released, tmp_path):
    log, then = released
    log = with_rows(log, days("C", "2019-08", 2, 433))
    fishery, tables = study(tmp_path, log)
    given = tables["split/catch"], fishery.confidentiality
    revised = after([then], tmp_path, log)["revised"]
    shown = [
        set(disclose_weeks(*given, held)[["year", "period"]].itertuples(index=False, name=None))
        for held in (None, revised)
    ]
    assert shown[0] - shown[1] == {(2019, 3)}


def test_a_new_year_does_not_hide_late_days_in_the_ledger_alone(released, tmp_path):
    log, then = released
    log = with_rows(log, days("A", "2021-08", 20, 900, longitude=129.5))
    log = with_rows(log, days("A", "2021-09", 20, 100))
    late = days("C", "2020-09", 2, 433, longitude=129.5)
    now = after([then], tmp_path, with_rows(log, late))
    assert entries(now["ledger"])["Outside the stock's region"][1] == -3 - 18


def test_five_late_days_are_shown_and_unchanged_data_need_no_note(released, tmp_path):
    log, then = released
    copy = {name: rounded(f"disclosure/{name}", table) for name, table in then.items()}
    assert after([copy], tmp_path, log)["notes"].empty
    now = after([then], tmp_path, with_rows(log, days("C", "2019-08", 5, 433)))
    assert list(now["annual"].loc[0, ["catch_t", "boat_days"]]) == pytest.approx([6.165, 25])
    assert now["notes"].empty


def test_a_catch_that_was_also_corrected_is_not_left_as_it_was_released(released, tmp_path):
    log, then = released
    log = with_rows(log, days("C", "2019-08", 2, 433))
    now = after([then], tmp_path, log.assign(catch_kg=10 * log["catch_kg"]))
    # 48.66 t in 22 days, to the nearest ten days' catch.
    assert list(now["annual"].loc[0, ["catch_t", "boat_days"]]) == [44, 20]


@pytest.mark.parametrize("annual", [False, True])
def test_aggregated_effort_that_is_revised_by_two_days_stays_as_released(annual, tmp_path):
    def disclosed(days_q3, catch_q3, earlier):
        cells = [(year, period) for year in (2019, 2020) for period in (1, 2, 3, 4)]
        effort = pd.DataFrame(cells, columns=["year", "period"]).assign(boat_days=50)
        catch = effort[["year", "period"]].assign(catch_t=20.0)
        effort.loc[2, "boat_days"], catch.loc[2, "catch_t"] = days_q3, catch_q3
        changes = {"inputs.logbook": None, "inputs.grid": None}
        name = "annual_catch" if annual else "catch"
        if annual:
            catch = "year,catch_t\n2019,80\n2020,80\n"
            sharing = {"from_year": 2019, "weights": [1, 1, 1, 1], "by_effort": True}
            changes["cpue.catch_sharing"] = [sharing]
        fishery, tables = study(tmp_path, "", changes, boat_days=effort, **{name: catch})
        names = (f"ingest/{name}", "cpue/index", "sufficiency/periods", "ledger/catch")
        return disclose_totals(*map(tables.get, names), fishery.confidentiality, earlier)

    then = disclosed(50, 20, [])
    one, other = disclosed(52, 21.3, [then]), disclosed(53, 20.4, [then])
    for name in one:
        pd.testing.assert_frame_equal(one[name], other[name])
    pd.testing.assert_frame_equal(one["annual"], then["annual"])
