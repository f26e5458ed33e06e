import calendar
import datetime

import pandas as pd
import pytest

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.errors import InputError, SettingsError
from prawnstock.review.indicators.settings import IndicatorSettings
from prawnstock.review.indicators.signs import indicators
from support.files import write
from support.studies import StudyFolder, prawnstock

SOI = "year,month,soi\n2016,1,-19.7\n2016,2,-19.7\n2017,1,1.3\n"
RAIN = "year,month,rainfall_mm\n2016,1,110.6\n2016,2,0\n2017,1,80\n"
MONTHS = ",".join(calendar.month_abbr[1:])
BY_MONTH = (
    "Product code,Station number,Year,Month,Monthly Precipitation Total (millimetres),Quality\n"
)


def read(folder, soi=SOI, rainfall=RAIN):
    files = {
        "soi": soi,
        "rainfall": rainfall,
        "records": "vessel,year,effort,catch_kg\nA,2016,1,1\n",
    }
    for name, text in files.items():
        write(folder / f"{name}.txt", text)
    inputs = {name: f"{name}.txt" for name in files}
    return calculate(Fishery(title="", calendar={"first_year": 2016}, inputs=inputs), folder)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("soi", "201601,-19.7\n201602,-19.7      \n201701,1.3    \n"),
        ("soi", "\r\n201601,-19.7\r\n201602,-19.7\r\n201701,1.3"),
        ("soi", f"Year,{MONTHS}\n2017,1.3{',-' * 11}\n2016,-19.7,-19.7{',*' * 10}\n"),
        (
            "rainfall",
            BY_MONTH
            + "".join(
                f"IDCJAC0001,002044,{row}\n"
                for row in ("2016,01,110.6,Y", "2016,02,0.0,Y", "2017,01,80.0,N")
            ),
        ),
        (
            "rainfall",
            f"Product code,Station Number,Year,{MONTHS},Annual\n"
            f"IDCJAC0001,002044,2016,110.6,0.0{',null' * 11}\n"
            f"IDCJAC0001,002044,2017,80.0{',null' * 12}\n",
        ),
    ],
)
def test_each_of_the_bureaus_layouts_reads_as_the_plain_one(name, text, tmp_path):
    plain = read(tmp_path)[f"ingest/{name}"]
    assert len(plain) == 3
    pd.testing.assert_frame_equal(read(tmp_path, **{name: text})[f"ingest/{name}"], plain)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("soi", "201601,-19.7\n201613,2\n", "line 2: 201613 is not a year and month"),
        ("soi", "201601,-19.7\n201602,high\n", "every value of this table is needed"),
        ("soi", "201601,-19.7\n201601,2\n", "every row of this table is needed"),
        (
            "rainfall",
            "year,month,rainfall_mm\n2016,1,-5\n2016,2,4\n",
            "every value of this table is needed",
        ),
        ("rainfall", "year,month,temperature\n2016,1,30\n", '"rainfall_mm" is missing'),
    ],
)
def test_a_bad_climate_file_stops_the_run(name, text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read(tmp_path, **{name: text})


def signs(logbook=None, soi=None, rainfall=None, grades=None, **settings):
    return indicators(
        logbook, soi, rainfall, grades, IndicatorSettings(**settings), ConfidentialitySettings()
    )


def test_each_outlook_rule_of_appendix_4():
    years = {
        2000: (-7.1, 100),
        2001: (-12, 500),
        2002: (7.1, 600),
        2003: (16, 200),
        2004: (7, 358),
        2005: (-7, 358),
    }
    soi = pd.DataFrame(
        [(year, 1, s) for year, (s, _) in years.items()] + [(2006, 1, -20)],
        columns=["year", "month", "soi"],
    )
    rain = pd.DataFrame(
        [(y, m, mm / 2) for y, (_, mm) in years.items() for m in (1, 2, 3)] + [(2006, 1, 9)],
        columns=["year", "month", "rainfall_mm"],
    )
    card = signs(soi=soi, rainfall=rain)["environment"]
    assert set(card["median_mm"]) == {358}
    neutral = "low to average, and less certain"
    assert list(card["outlook"].fillna("unknown")) == [
        "poor",
        "average to high",
        "very good",
        "low to average",
        neutral,
        neutral,
        "unknown",
    ]


def logbook(*months):
    rows = [
        ("A", pd.Timestamp(year, month, day + 1), year, True, kg)
        for year, month, days, kg in months
        for day in range(days)
    ]
    days = pd.DataFrame(rows, columns=["vessel", "date", "year", "in_region", "catch_kg"])
    return days.assign(period=days["date"].dt.quarter)


def test_the_trigger_stops_the_rest_of_that_season_only():
    log = logbook(
        (2020, 4, 10, 499), (2020, 5, 10, 900),  # stops the first season
        (2020, 8, 10, 500), (2020, 9, 4, 100), (2020, 10, 5, 300), (2020, 11, 10, 611),
        (2021, 8, 12, 450),
    )  # fmt: skip
    tables = signs(log, trigger={"seasons": [(4, 6), (8, 12)]})
    assert list(tables["months"]["below"]) == [True, False, False, False, True, False, True]
    assert list(tables["months"]["withheld"]) == [False, False, True, True, False, False, False]
    assert list(tables["months"]["complete"]) == [True] * 6 + [False]
    assert list(tables["trigger"]["forgone_kg"]) == [9000 + 6110, 0]
    assert tables["trigger"]["forgone_share"][0] == pytest.approx(15110 / 27000)


def test_the_retired_rule_needs_a_low_rate_and_enough_days():
    log = logbook((2019, 8, 20, 389), (2020, 8, 20, 390), (2021, 8, 19, 100))
    assert list(signs(log, season_rule={"min_boat_days": 20})["season_rule"]["closes"]) == [
        True,
        False,
        False,
    ]


def test_size_grades_and_the_early_catch():
    rows = [
        (y, m, g, kg)
        for y, u10 in {2018: 10, 2019: 20, 2020: 60}.items()
        for m, g, kg in [(8, "U10", u10), (8, "10/15", 40), (9, "U10", 50)]
    ]
    grades = pd.DataFrame(rows, columns=["year", "month", "grade", "catch_kg"])
    tables = signs(
        logbook((2018, 8, 10, 10), (2019, 9, 10, 30), (2020, 10, 10, 20), (2020, 4, 9, 99)),
        grades=grades,
    )
    assert tables["early_grade"].iloc[:, :3].to_numpy().tolist() == [
        [2018, 10, 100],
        [2019, 20, 300],
        [2020, 60, 200],
    ]
    assert tables["early_grade_fit"]["correlation"].item() == pytest.approx(
        1000 / (1400 * 20_000) ** 0.5
    )
    assert (
        tables["grades"].query("by == 'year' and at == 2018 and grade == 'U10'")["share"].item()
        == 0.6
    )
    with pytest.raises(SettingsError, match='no grade "U8"'):
        indicators(
            None,
            None,
            None,
            grades,
            IndicatorSettings(grades={"grade": "U8"}),
            ConfidentialitySettings(),
        )


def test_the_season_command_reads_a_partial_logbook(tmp_path):
    study = StudyFolder.new(tmp_path, "jbg_redleg", {"calendar.assessment_year": 2021})
    with (study.resources / "logbook.csv").open("a") as file:
        file.writelines(
            f"V001,{datetime.date(2022, 8, day)},-13.5,128.5,20,420\n" for day in range(1, 9)
        )
    assert "August 2022 so far: 420 kg a day over 8 boat days, BELOW" in prawnstock(
        "season", tmp_path
    )
    study.set({"indicators": None})
    output = prawnstock("season", tmp_path)
    assert "8 boat days, with no trigger" in output
    assert "outlook" not in output


def test_a_season_that_is_under_way_gets_no_verdict():
    log = logbook((2019, 10, 20, 100), (2020, 10, 20, 100), (2021, 8, 20, 100))
    assert list(signs(log, season_rule={"min_boat_days": 20})["season_rule"]["year"]) == [
        2019,
        2020,
    ]


def test_a_spreadsheet_error_is_a_fault_and_not_a_remark(tmp_path):
    with pytest.raises(InputError, match="every row of this table is needed"):
        read(tmp_path, soi=SOI + "#REF!,3,1.0\n")
