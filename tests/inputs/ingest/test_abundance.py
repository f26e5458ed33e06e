"""Indices of abundance, and a catch that shares their file."""

import pandas as pd
import pytest

from prawnstock.errors import InputError
from prawnstock.report.sharing.screen import Screen
from support.files import GRID, clean_logbook
from support.small_studies import ANNUAL, BY_YEAR, notes_in, series_of

WIDE = "year,Trawl,Acoustic,cv\n2001,5,,0.2\n2002,4,30,0.2\n2003,3,20,0.2\n2004,,10,\n"


def read(folder, abundance="index.csv", catch="data.csv", data=ANNUAL, **files):
    inputs = {"annual_catch": catch, "abundance": abundance}
    settings = BY_YEAR | {"calendar": {"first_year": 2000}, "inputs": inputs}
    return series_of(folder, settings, data=data, **files)


def values_of(tables):
    return tables["series/abundance"].groupby("series")["value"].agg(list).to_dict()


def columns(*headers):
    return {"files": [{"path": "index.csv", "columns": {"value": name}} for name in headers]}


def test_series_may_overlap_have_gaps_and_differ_in_their_periods(tmp_path):
    index = (
        "series,year,period,value,cv\n"
        "Trawl,2001,,5,0.2\ntrawl,2003,,4,\nTrawl,2004,,,\nTrawl,2005,,3,0.3\nTrawl,2005,,3,0.3\n"
        "Pots,2001,1,7,\nPots,2001,3,8,\nPots,2002,1,6,\n"
    )
    tables = read(tmp_path, index=index)
    assert values_of(tables) == {"Pots": [7, 8, 6], "Trawl": [5, 4, 3]}
    assert list(tables["series/abundance"]["period"].fillna(0)) == [1, 3, 1, 0, 0, 0]
    assert list(tables["series/abundance"]["cv"].dropna()) == pytest.approx([0.2, 0.3])
    assert not notes_in(tables, "caution")


def test_a_file_of_one_series_is_named_by_its_header_or_its_path(tmp_path):
    given = columns("Trawl", "Acoustic")
    given["files"].append("pots.csv")
    pots = "year,period,value\n2001,2,1\n2002,2,2\n2003,2,3\n"
    tables = read(tmp_path, given, index=WIDE.replace("cv", "trawl_cv"), pots=pots)
    assert values_of(tables) == {"Acoustic": [30, 20, 10], "Trawl": [5, 4, 3], "pots": [1, 2, 3]}


def test_one_column_of_cvs_is_not_lent_to_two_indices(tmp_path):
    with pytest.raises(InputError, match='would serve both "Trawl" and "Acoustic"'):
        read(tmp_path, columns("Trawl", "Acoustic"), index=WIDE)


def test_two_files_with_one_header_are_not_taken_for_one_index(tmp_path):
    given = {"files": ["north.csv", "south.csv"], "columns": {"value": "cpue"}}
    with pytest.raises(InputError, match='would both be the index "cpue"'):
        read(tmp_path, given, north="year,cpue\n2001,1\n", south="year,cpue\n2002,50\n")


@pytest.mark.parametrize(
    ("index", "fault"),
    [
        ("year,value\n2001,1\n2001,2\n", "line 2.* conflicts with index.csv, line 3"),
        ("year,period,value\n2001,1,1\n2002,,2\n", "line 3.* has no period, as other rows"),
        ("year,period,value\n2001,7,1\n", r"\(1 to 4\).*calendar.periods_per_year"),
        ("year,value,cv\n2001,1,25\n2002,1,0.2\n", "line 2.*0.2 for 20%"),
        ("year,value,CV (%)\n2001,1,4\n", "suggests percentages"),
        ("series,year,value\nA,2001,1\n,2002,1\n", "line 3.*Name the row's index"),
        ("year,value\n2001,1\n2002,n.d.\n", "line 3.*is not a number"),
    ],
)
def test_a_doubtful_index_stops_the_run(index, fault, tmp_path):
    with pytest.raises(InputError, match=fault):
        read(tmp_path, index=index)


def test_small_percentages_are_queried(tmp_path):
    tables = read(tmp_path, index=ANNUAL.assign(cv=4))
    assert "If they are percentages" in notes_in(tables, "caution")


def test_an_index_may_have_years_before_the_catch(tmp_path):
    data = pd.concat([pd.DataFrame({"year": [1999], "value": 12.0}), ANNUAL])
    tables = read(tmp_path, "data.csv", data=data)
    assert "not fitted in 1999, before the first year" in notes_in(tables, "note")
    assert tables["series/annual"]["catch_t"].sum() == 1450


@pytest.mark.parametrize("header", ["Catch (kt)", "Catch ('000 t)", "Catch (1,000 tonnes)"])
def test_thousands_of_tonnes_must_be_declared(header, tmp_path):
    data = ANNUAL.rename(columns={"catch_t": header})
    catch = {"path": "data.csv", "columns": {"catch_t": header}}
    with pytest.raises(InputError, match="Set mass_unit to kt"):
        read(tmp_path, "data.csv", catch, data)
    tables = read(tmp_path, "data.csv", catch | {"mass_unit": "kt"}, data)
    assert tables["series/annual"]["catch_t"].iloc[0] == 100_000
    assert values_of(tables)["data"][0] == 9


def test_an_index_that_is_named_after_a_vessel_is_masked_for_sharing(tmp_path):
    settings = BY_YEAR | {
        "region": "JBG",
        "species": {"group": "banana"},
        "calendar": {"first_year": 1998},
        "inputs": {"logbook": "days.csv", "grid": "grid.csv", "abundance": "index.csv"},
    }
    index = pd.DataFrame({"series": "Sea Star survey", "year": range(1997, 2002), "value": 1})
    tables = series_of(tmp_path, settings, days=clean_logbook(), grid=GRID, index=index)
    shared = Screen(tables, settings).tables(tables)
    assert set(shared["series/abundance"]["series"]) == {"[withheld] survey"}
    assert 'The index "[withheld] survey" is not fitted in 1997' in notes_in(shared, "note")
