"""The ledger, reconciliation and confidentiality, on a logbook small enough to add up by hand."""

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.pipeline import calculate
from prawnstock.errors import ArtifactError
from prawnstock.inputs.reconcile.checks import distance_km
from support.accounts import days, entries, logbook, study


def test_the_ledger_follows_every_row_and_tonne(tmp_path):
    assert entries(study(tmp_path, logbook())[1]["ledger/catch"]) == {
        "Rows in the files": (82, 15.531),
        "Faulty rows": (-1, -0.123),
        "Boat days in the logbook": (81, 15.408),
        "Before the first year or after the assessment year": (-6, -0.3),
        "Boat days in the study's years": (75, 15.108),
        "Outside the stock's region": (-6, -3.0),
        "Effort and catch in the model": (69, 12.108),
    }


@pytest.mark.parametrize(
    ("table", "column"),
    [("cpue/index", "catch_t"), ("cpue/index", "boat_days"), ("split/catch", "catch_kg")],
)
def test_a_stage_that_loses_catch_or_effort_stops_the_run(table, column, tmp_path):
    fishery, tables = study(tmp_path, logbook())
    tables[table] = tables[table].assign(**{column: tables[table][column] * 0.9999})
    with pytest.raises(ArtifactError, match="does not balance"):
        calculate(fishery, tmp_path, ["ledger"], tables)


def test_cpue_is_catch_over_days_over_fishing_power(tmp_path):
    index = study(tmp_path, logbook())[1]["cpue/index"].set_index(["year", "period"])
    columns = ["catch_t", "boat_days", "nominal", "standardised"]
    assert list(index.loc[(2019, 3), columns]) == pytest.approx([4, 20, 0.2, 0.2])
    assert list(index.loc[(2020, 3), columns]) == pytest.approx([4, 40, 0.1, 0.05])
    assert list(index.loc[(2020, 1), columns]) == pytest.approx([0, 0, np.nan, np.nan], nan_ok=True)


LANDINGS = "vessel,year,catch_kg\na,2019,1050\nB,2019,4500\nC,2019,700\n"


@pytest.mark.parametrize(("scale", "catch_t"), [(False, 4.0), (True, 5.55)])
def test_landings_are_compared_and_scale_the_catch_only_on_request(scale, catch_t, tmp_path):
    _, tables = study(
        tmp_path, logbook(), {"reconcile.scale_to_landings": scale}, landings=LANDINGS
    )
    assert list(tables["reconcile/landings"]["outcome"]) == ["agrees", "differs", "not_logged"]
    assert list(tables["cpue/annual"]["catch_t"]) == pytest.approx([catch_t, 8.108])
    assert ("Scaled to landings" in entries(tables["ledger/catch"])) == scale
    assert (tables["reconcile/notes"]["level"] == "caution").any()


def test_monitored_positions_are_compared_by_day(tmp_path):
    positions = (
        "vessel,date,latitude,longitude\nA,2019-08-01 03:00,-13.9,128\nA,2019-08-01 "
        "15:00,-13.1,128\n"
        "A,2019-08-02,-13.5,128\nA,2019-08-20,-13,128\nA,2019-08-21,-13,129.5\n"
    )
    table = study(tmp_path, logbook(), {"reconcile": {}}, positions=positions)[1][
        "reconcile/positions"
    ]
    assert dict(table["outcome"].value_counts()) == {
        "not_monitored": 18,
        "agrees": 1,
        "differs": 1,
        "not_logged": 1,
    }
    assert list(table["distance_km"].dropna()) == pytest.approx([11.12, 55.6], abs=0.01)


def test_a_degree_of_longitude_at_60_south_is_half_as_long():
    assert distance_km(-60, 10, -60, 11) == pytest.approx(111.19 / 2, abs=0.01)


def test_a_cell_under_five_days_is_withheld_and_in_no_total(tmp_path):
    _, tables = study(tmp_path, logbook())
    periods, year = (
        tables["disclosure/periods"].query("year == 2020"),
        tables["disclosure/annual"].iloc[-1],
    )
    assert list(periods["boat_days"]) == pytest.approx([0, 5, 40, np.nan], nan_ok=True)
    assert list(year[["catch_t", "all_areas_t", "boat_days", "catch_partial"]]) == pytest.approx(
        [5, 8, 45, True]
    )
    ledger = entries(tables["disclosure/ledger"])
    assert ledger["Effort and catch in the model"] == (65, 9)
    assert np.isnan(ledger["Faulty rows"][1])


def test_nothing_that_is_disclosed_depends_on_a_withheld_cell(tmp_path):
    one, other = (study(tmp_path, logbook(*secret))[1] for secret in [(4, 777), (2, 1601)])
    for name in one:
        if name.startswith("disclosure/"):
            pd.testing.assert_frame_equal(one[name], other[name])
    assert one["disclosure/withheld"]["boat_days_at_most"].item() >= 4 / 69


def test_a_limit_on_vessels_withholds_more(tmp_path):
    _, tables = study(tmp_path, logbook(), {"confidentiality.min_vessels": 2})
    assert list(tables["disclosure/periods"].query("year == 2020")["withheld"]) == [
        False,
        True,
        False,
        True,
    ]
    assert tables["disclosure/annual"]["all_areas_t"].iloc[-1] == pytest.approx(4)


def test_a_small_month_hides_the_months_of_its_quarter(tmp_path):
    log = logbook()
    log.loc[len(log)] = days("A", "2019-09", 1, 900)[0]
    monthly = study(tmp_path, log)[1]["disclosure/monthly"]
    assert list(zip(monthly["year"], monthly["month"], strict=True)) == [(2020, 5), (2020, 8)]


def test_an_annual_catch_and_its_rate_do_not_give_away_a_small_quarter(tmp_path):
    def disclosed(secret):
        effort = "".join(
            f"{y},{p},{d}\n" for y in (2019, 2020) for p, d in enumerate([0, 0, 500, secret], 1)
        )
        files = {
            "boat_days": "year,period,boat_days\n" + effort,
            "annual_catch": "year,catch_t\n2019,400\n2020,300\n",
        }
        sharing = [{"from_year": 2019, "weights": [1, 1, 1, 0.6], "by_effort": True}]
        changes = {"inputs.logbook": None, "inputs.grid": None, "cpue.catch_sharing": sharing}
        return study(tmp_path, "", changes, **files)[1]

    one, other = disclosed(1), disclosed(4)
    assert list(one["disclosure/annual"]["catch_t"]) == [400, 300]
    for name in ("annual", "periods", "ledger", "withheld"):
        pd.testing.assert_frame_equal(one[f"disclosure/{name}"], other[f"disclosure/{name}"])


def test_scaling_that_moves_a_years_total_is_queried(tmp_path):
    def said(landed_kg):
        landings = f"vessel,year,catch_kg\nA,2019,1000\nB,2019,{landed_kg}\n"
        changes = {"reconcile.scale_to_landings": True}
        notes = study(tmp_path, logbook(), changes, landings=landings)[1]["reconcile/notes"]
        return " ".join(notes.query("level == 'caution'")["message"])

    assert "moves the catch and CPUE of 2019" in said(4500)
    assert not said(3100)


@pytest.mark.parametrize(
    ("year", "last_day", "cautions"), [(2019, 15, 0), (2019, 16, 1), (2021, 16, 0)]
)
def test_many_monitored_days_that_were_not_logged_are_queried(year, last_day, cautions, tmp_path):
    positions = "vessel,date,latitude,longitude\n" + "".join(
        f"A,{year}-08-{day:02d},-13,128\n" for day in range(1, last_day + 1)
    )
    notes = study(tmp_path, logbook(), {"reconcile": {}}, positions=positions)[1]["reconcile/notes"]
    assert notes["message"].str.contains(f"In {year}, over 20%").sum() == cautions


def test_a_total_that_lacks_unsplit_catch_is_marked(tmp_path):
    fishery, tables = study(tmp_path, logbook(5))
    assert not tables["disclosure/annual"]["all_areas_partial"].any()
    catch = tables["split/catch"]
    tables["split/catch"] = catch.assign(target_kg=catch["target_kg"].where(catch["in_region"]))
    annual = calculate(fishery, tmp_path, ["disclosure"], tables)["disclosure/annual"]
    assert list(annual["all_areas_partial"]) == [False, True]


def test_a_memo_sees_a_table_that_was_changed_in_place(tmp_path):
    fishery, tables = study(tmp_path, logbook())
    calculate(fishery, tmp_path, ["power", "cpue"], tables, tmp_path / "memo")
    before = tables["cpue/annual"]["standardised"]
    tables["power/series"]["fishing_power"] *= 2
    calculate(fishery, tmp_path, ["cpue"], tables, tmp_path / "memo")
    assert list(tables["cpue/annual"]["standardised"]) == pytest.approx(list(before / 2))
