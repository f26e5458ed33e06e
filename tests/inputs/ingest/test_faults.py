"""Bad rows are set aside with their reasons; a bad or ambiguous file stops with its cause."""

import datetime
import gzip
import io
import zipfile

import openpyxl
import pandas as pd
import pytest

from prawnstock.inputs.ingest.problems import RefusedInputs, describe
from support.files import GRID, clean_logbook, ingest, write

LOG = clean_logbook()
CSV = LOG.to_csv(index=False, lineterminator="\n")
HEADER, *ROWS = CSV.splitlines(keepends=True)


def spoil(row, **cells):
    table = LOG.astype(str)
    table.loc[row, list(cells)] = list(cells.values())
    return table


def xlsx(*cells, sheets=1):
    book = openpyxl.Workbook()
    for sheet in [book.active, *(book.create_sheet() for _ in range(sheets - 1))]:
        for cell in cells:
            sheet[cell] = "x"
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    ("cells", "column", "reason"),
    [
        ({"date": "1998-02-31"}, "date", "is not a date"),
        ({"date": "13/05/1998"}, "date", "column's format (year first)"),
        ({"vessel": "#N/A"}, "vessel", "is not a name or a code"),
        ({"vessel": " "}, "vessel", "has no value"),
        ({"banana_kg": "12O"}, "banana_kg", "is not a number"),
        ({"banana_kg": "12,5"}, "banana_kg", "decimal point"),
        ({"banana_kg": "inf"}, "banana_kg", "is not a number"),
        ({"banana_kg": "-5"}, "banana_kg", "out of range"),
        ({"banana_kg": "9999999"}, "banana_kg", "out of range"),
        ({"latitude": "13.5"}, "latitude", "other hemisphere"),
        ({"latitude": "128.5", "longitude": "-13.5"}, "latitude", "swapped"),
        ({"latitude": "0", "longitude": "0"}, "latitude", "code for no position"),
        ({"vessel": "Total Eclipse", "date": "never"}, "date", "is not a date"),
        ({"latitude": "-135"}, "latitude", "out of range"),
        ({"latitude": "13 75 S"}, "latitude", "is not a latitude"),
        ({"longitude": "128.5 S"}, "longitude", "is not a longitude"),
    ],
)
def test_a_bad_row_is_set_aside_with_its_place_and_reason(cells, column, reason, tmp_path):
    tables = ingest(tmp_path, spoil(10, **cells))
    (fault,) = tables["rejected"].itertuples()
    assert (fault.file, fault.line, fault.column, fault.value) == (
        "logbook.csv",
        12,
        column,
        cells[column],
    )
    assert reason in fault.reason
    assert len(tables["logbook"]) == len(LOG) - 1
    assert "1 row" in tables["notes"].query("level == 'caution'")["message"].item()


def test_lines_are_those_of_the_file(tmp_path):
    head = "Title\n\nremarks," + HEADER + '"two\nlines",' + ROWS[0] + "\n"
    body = ",X,never,-13,128,5,1\n" + "too,few\n" + "".join("," + row for row in ROWS[1:])
    assert list(ingest(tmp_path, head + body)["rejected"]["line"]) == [7, 8]


@pytest.mark.parametrize("hours", ["all night", "25", "-1"])
def test_a_bad_covariate_keeps_its_catch(hours, tmp_path):
    tables = ingest(tmp_path, spoil(10, hours=hours))
    assert tables["logbook"]["catch_kg"].sum() == LOG["banana_kg"].sum()
    assert pd.isna(tables["logbook"]["hours"][10])
    assert "The row is kept" in describe(tables["rejected"], 5)[0]


EARLY = LOG.assign(date=[datetime.date(1900 + i, 1 + i % 12, 1 + i % 11) for i in range(len(LOG))])
IN_MINUTES = LOG.assign(
    **{
        axis: LOG[axis].astype(int) + (LOG[axis] - LOG[axis].astype(int)) * 0.6
        for axis in ("latitude", "longitude")
    }
)
ONE_YEAR = clean_logbook(400).assign(year=lambda t: t["date"].map(lambda date: date.year))
REFUSED = {
    "empty": ("", "the file is empty"),
    "only a mark": ("\ufeff\r\n", "the file is empty"),
    "header alone": (HEADER, "a header and no rows"),
    "cut in a row": (CSV[:-20], r"line 121: the file ends in the middle of a row.*truncated"),
    "cut in a quoted cell": (
        LOG.to_csv(index=False, quoting=1).rstrip()[:-2],
        "line 121: a quotation mark.*truncated",
    ),
    "cut gzip": (gzip.compress(CSV.encode())[:-40], "gzip file is truncated"),
    "cut xlsx": (xlsx("A1")[:-200], "not a readable xlsx"),
    "cut parquet": (LOG.to_parquet()[:-200], "parquet file is truncated"),
    "stray quote": (HEADER + '"' + "".join(ROWS), "line 2: a quotation mark"),
    "missing column": (
        LOG.drop(columns="date"),
        r'line 1: the column "date" is missing.*inputs\.logbook\.columns\.date',
    ),
    "column twice": (LOG.assign(Hours=1), 'two columns are called "hours"'),
    "no header": ("".join(ROWS), "no header was found"),
    "not a table": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(32, 127)), "not a text table"),
    "old workbook": (b"\xd0\xcf\x11\xe0" + bytes(100), "Save it as xlsx"),
    "several sheets": (xlsx("A1", sheets=2), "Set sheet to"),
    "day or month": (
        EARLY.assign(date=EARLY["date"].map("{:%d/%m/%Y}".format)),
        "could be .* Set date_format to day_first or month_first",
    ),
    "both orders": (
        LOG.assign(
            date=[f"{d:%d/%m/%Y}" if i % 2 else f"{d:%m/%d/%Y}" for i, d in enumerate(LOG["date"])]
        ),
        "mixes two formats",
    ),
    "day or year": (
        LOG.head(20).assign(date=[f"21-08-{day:02d}" for day in range(1, 21)]),
        "Set date_format to .*year_first",
    ),
    "thousand or decimal": (
        "vessel;date;latitude;longitude;hours;banana_kg\nA;2020-01-01;-13;128;10;1.234\n",
        r"could be 1\.234 or 1234.*Set decimal",
    ),
    "one comma among thousands": (
        LOG.assign(banana_kg=["12,5", *["1,439"] * 119]),
        "could be 1439 or 1.439",
    ),
    "dots among semicolons": (
        LOG.assign(banana_kg="1.439").to_csv(sep=";"),
        "could be 1.439 or 1439",
    ),
    "one date that could settle it": (
        EARLY.assign(date=["08/13/2005", *EARLY["date"][1:].map("{:%d/%m/%Y}".format)]),
        "too few other rows",
    ),
    "no signs": (
        LOG.assign(latitude=-LOG["latitude"]),
        "120 rows of 120.*unsigned_latitude: south",
    ),
    "swapped": (LOG.assign(latitude=LOG["longitude"], longitude=LOG["latitude"]), "swapped"),
    "minutes": (IN_MINUTES, "look like degrees and minutes.*position_format"),
    "minutes in one year": (
        pd.concat(
            [
                LOG[LOG["date"] >= datetime.date(1999, 1, 1)],
                IN_MINUTES[LOG["date"] < datetime.date(1999, 1, 1)],
            ]
        ),
        "positions of 1998",
    ),
    "007 and 7": (spoil(0, vessel="7"), "vessel_leading_zeros"),
    "too many rows": (
        LOG.assign(hours=1, banana_kg=["x"] * 7 + [1] * 113),
        r"7 of 120 rows \(5\.8%\).*max_rejected_share",
    ),
    "too much catch": (spoil(3, date="never", banana_kg="90000"), "max_rejected_catch_share"),
    "all elsewhere": (
        LOG.assign(longitude=129.5),
        'no day of the logbook lies in the region "JBG"',
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_an_unusable_file_stops_with_its_own_message(name, tmp_path):
    content, message = REFUSED[name]
    with pytest.raises(RefusedInputs, match=message) as refusal:
        ingest(tmp_path, content)
    assert ".csv" in refusal.value.causes[0]


def test_a_year_in_another_format_stops_the_run_even_under_the_overall_limits(tmp_path):
    dates = [f"{d:%d/%m/%y}" if d.year == 2001 else str(d) for d in ONE_YEAR["date"]]
    with pytest.raises(RefusedInputs, match="rows of 2001 are set aside"):
        ingest(
            tmp_path,
            ONE_YEAR.assign(date=dates),
            {"max_rejected_share": 1, "max_rejected_catch_share": 1},
        )


def test_the_setting_settles_day_and_month(tmp_path):
    written = EARLY.assign(date=EARLY["date"].map("{:%m/%d/%Y}".format))
    assert list(
        ingest(tmp_path, written, date_format="month_first")["logbook"]["date"].dt.date
    ) == list(EARLY["date"])


def test_two_digit_years_start_in_the_sixties(tmp_path):
    written = LOG.head(3).assign(date=["25/08/68", "25/08/99", "25/08/21"], longitude=128)
    assert list(ingest(tmp_path, written)["logbook"]["year"]) == [1968, 1999, 2021]


def test_007_and_7_can_be_two_vessels(tmp_path):
    tables = ingest(tmp_path, spoil(0, vessel="7"), {"vessel_leading_zeros": "keep"})
    assert {"007", "7"} < set(tables["logbook"]["vessel"])


def test_every_files_faults_are_reported_at_once(tmp_path):
    files = {
        "a.csv": spoil(1, date="never", banana_kg="lots"),
        "b.csv": spoil(1, date="never").drop(columns=["banana_kg", "vessel"]),
    }
    with pytest.raises(RefusedInputs) as refusal:
        ingest(tmp_path, files, inputs={"species_samples": "", "vessels": {"path": "absent.csv"}})
    for part in [
        'a.csv, line 3, column "date"',
        'a.csv, line 3, column "banana_kg"',
        'b.csv, line 3, column "date"',
        '"banana_kg" is missing',
        '"vessel" is missing',
        "species_samples.csv: the file is empty",
        "absent.csv: there is no such file",
    ]:
        assert part in str(refusal.value)


def test_a_total_that_does_not_add_up_is_a_caution(tmp_path):
    notes = ingest(tmp_path, CSV + "Total,,,,,999999\n")["notes"]
    assert "is not the sum of the rows above" in notes["message"].item()


def test_a_hole_in_the_regions_grid_is_a_caution(tmp_path):
    first = ingest(tmp_path, LOG)["logbook"].query("in_region").iloc[0]
    holed = GRID[
        (GRID["latitude"] - first["latitude"]).abs().gt(0.06)
        | (GRID["longitude"] - first["longitude"]).abs().gt(0.06)
    ]
    assert (
        "no cell"
        in ingest(tmp_path, LOG, inputs={"grid": holed})["notes"]
        .query("level == 'caution'")["message"]
        .item()
    )


def zipped(size):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(size))
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "limits", "setting"),
    [
        (CSV * 300, {"file_mb": 1}, "file_mb"),
        (gzip.compress(bytes(3 << 20)), {"unpacked_mb": 1}, "unpacked_mb"),
        (zipped(3 << 20), {"unpacked_mb": 1}, "unpacked_mb"),
        (LOG.assign(vessel="x" * 20_000).to_parquet(), {"unpacked_mb": 1}, "unpacked_mb"),
        (HEADER.rstrip() + ",x" * 1000 + "\n", {}, "columns"),
        (xlsx("A1", "B1", "XFD1"), {"columns": 2}, "columns"),
        (xlsx("A1", "A2", "A3"), {"cells": 2}, "cells"),
    ],
    ids=["file", "gzip", "xlsx", "parquet", "wide text", "wide sheet", "long sheet"],
)
def test_a_file_beyond_a_limit_is_refused(content, limits, setting, tmp_path):
    with pytest.raises(RefusedInputs, match=rf"ingest\.limits\.{setting}"):
        ingest(tmp_path, content, {"limits": limits})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "not GeoJSON"),
        ('{"type": "Point", "coordinates": [128, -13]}', "not a valid polygon"),
        (
            '{"type": "Polygon", "coordinates": [[[-3, 97], [-3, 99], [-2, 99], [-3, 97]]]}',
            "longitude, then latitude",
        ),
    ],
)
def test_unusable_regions_are_refused(text, message, tmp_path):
    write(tmp_path / "r.json", text)
    with pytest.raises(RefusedInputs, match=message):
        ingest(tmp_path, LOG, inputs={"regions": {"path": "r.json"}})


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"banana_kg": "Banana (t)"}, "Set mass_unit to t"),
        ({"hours": ["Banana (t)", "hours"]}, "only a date, a position or a catch"),
    ],
)
def test_a_mapping_that_would_misstate_the_catch_is_refused(columns, message, tmp_path):
    with pytest.raises(RefusedInputs, match=message):
        ingest(tmp_path, LOG.rename(columns={"banana_kg": "Banana (t)"}), columns=columns)


def test_an_unquoted_thousand_is_not_read_as_one_kilogram(tmp_path):
    content = LOG.assign(remarks="").to_csv(index=False) + "A,2001-01-01,-13,128,5,1,439,\n"
    assert "does not line up" in ingest(tmp_path, content)["rejected"]["reason"].item()


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (spoil(3, longitude="12.85"), {}, "Far from the grid"),
        (LOG.assign(date=LOG["date"].astype(str) + "T14:30:00Z"), {}, "in UTC"),
        (LOG.assign(**{"(100 kg)": 3}), {"columns": {"banana_kg": "(100 kg)"}}, "lots or packs"),
        (LOG.assign(hours="long"), {}, "Most values of hours"),
        (
            LOG.assign(crew=[-9, *[4] * 119]),
            {"covariates": {"crew": "number"}},
            "-9 is used as a real value",
        ),
    ],
)
def test_what_may_be_a_mistake_is_a_caution(content, options, words, tmp_path):
    assert (
        words
        in ingest(tmp_path, content, **options)["notes"]
        .query("level == 'caution'")["message"]
        .item()
    )


def test_many_faults_of_one_kind_share_a_line(tmp_path):
    log = spoil(3, date="never").assign(hours=["n/k"] * 40 + [10] * 80)
    many, one = describe(ingest(tmp_path, log)["rejected"], 200)
    assert 'line 2, column "hours": "n/k" is not a number' in many
    assert 'So too 39 more, all with "n/k": lines 3, 4, 5' in many
    assert 'line 5, column "date"' in one
