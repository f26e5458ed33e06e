"""Each ordinary way to write a logbook gives the clean file's table."""

import datetime
import gzip
import io
import json

import openpyxl
import pandas as pd
import pytest

from support.files import GRID, assert_same, clean_logbook, ingest, write

LOG = clean_logbook()
CSV = LOG.to_csv(index=False, lineterminator="\n")
HEADER, *ROWS = CSV.splitlines(keepends=True)
TOTAL = LOG["banana_kg"].sum()


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return ingest(tmp_path_factory.mktemp("clean"), LOG)


def column(**spellings):
    return LOG.assign(**{name: LOG[name].map(spell) for name, spell in spellings.items()})


def dated(pattern):
    return column(date=lambda date: date.strftime(pattern))


def positioned(pattern):
    def spell(letter):
        def text(value):
            degrees, minutes = divmod(round(abs(value) * 60, 1), 60)
            return pattern.format(
                d=int(degrees),
                m=minutes,
                w=int(minutes),
                s=round(minutes % 1 * 60),
                v=abs(value),
                h=letter,
                sign="-" * (value < 0),
            )

        return text

    return column(latitude=spell("S"), longitude=spell("E"))


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(data := io.BytesIO())
    return data.getvalue()


def european(value):
    return f"{value:,.1f}".translate(str.maketrans(",.", ".,"))


SHEET = [list(LOG), *LOG.itertuples(index=False)]
SERIAL_ZERO = datetime.date(1899, 12, 30)
WITHOUT_SETTINGS = {
    "tsv": LOG.to_csv(index=False, sep="\t"),
    "gzip": gzip.compress(CSV.encode()),
    "parquet": LOG.to_parquet(),
    "parquet with zoned times": LOG.assign(
        date=pd.to_datetime(LOG["date"]).dt.tz_localize("+09:30")
    ).to_parquet(),
    "xlsx": workbook({"Log": SHEET}),
    "xlsx with a title and totals": workbook(
        {"Log": [["Logbook"], [], *SHEET, [], ["Total", None, None, None, None, TOTAL]]}
    ),
    "xlsx with numeric vessel codes": workbook(
        {"Log": [[int(r[0]) if r[0].isdigit() else r[0], *r[1:]] for r in SHEET]}
    ),
    "utf-8 with a mark": CSV.encode("utf-8-sig"),
    "utf-16 with a mark": CSV.encode("utf-16"),
    "utf-16 little-endian": CSV.encode("utf-16-le"),
    "utf-16 big-endian": CSV.encode("utf-16-be"),
    "windows-1252": CSV.encode("cp1252"),
    "semicolons and decimal commas": LOG.to_csv(index=False, sep=";", decimal=","),
    "a sep line": "sep=;\n" + LOG.to_csv(index=False, sep=";"),
    "thousands by commas": column(banana_kg="{:,.1f}".format),
    "thousands by spaces": column(banana_kg=lambda kg: f"{kg:,.1f}".replace(",", "\u00a0")),
    "thousands by dots": column(banana_kg=european).to_csv(index=False, sep=";", decimal=","),
    "crlf": CSV.replace("\n", "\r\n"),
    "cr": CSV.replace("\n", "\r"),
    "no last newline": CSV.rstrip(),
    "all quoted": LOG.to_csv(index=False, quoting=1),
    "padded cells": CSV.replace(",", " , "),
    "trailing separators": HEADER + "".join(row.replace("\n", ",,\n") for row in ROWS),
    "title rows": "Banana prawn logbook, all vessels\nExported on,2022-03-01\n\n" + CSV,
    "blank rows": HEADER + "\n" + ROWS[0] + ",,,,,\n \n" + "".join(ROWS[1:]) + "\n\n",
    "a totals row": CSV + f"TOTAL,,,,,{TOTAL}\n",
    "every column totalled": CSV + f"Total,,{','.join(map(str, LOG.iloc[:, 2:].sum()))}\n",
    "a short totals row": CSV + f"Grand total:,{TOTAL}\n",
    "an unlabelled totals row": CSV + f",,,,,{TOTAL}\n",
    "a repeated header": HEADER + "".join(ROWS[:50]) + HEADER + "".join(ROWS[50:]),
    "header case and spaces": " Vessel,DATE , Latitude,Longitude,Hours,Banana (kg)\n"
    + "".join(ROWS),
    "other columns and order": LOG.assign(remarks='rough, "very"\nrough').iloc[:, ::-1],
    "vessel case and spaces": LOG.assign(
        vessel=[
            f" {v.lower().replace(' ', '  ')}" if i % 2 else v for i, v in enumerate(LOG["vessel"])
        ]
    ),
    "zeros dropped in later years": LOG.assign(
        vessel=[
            v.lstrip("0") if d.year > 1999 else v
            for v, d in zip(LOG["vessel"], LOG["date"], strict=True)
        ]
    ),
    "hours as on a clock": column(hours=lambda hours: f"{int(hours)}:{round(hours % 1 * 60):02d}"),
    "an unused last column left off": HEADER.replace("\n", ",remarks\n") + "".join(ROWS),
    "a remark at the foot": CSV + "\nSource: logbook database\n(120 rows)\n",
    "rows reversed": LOG[::-1],
    **{
        f"dates as {pattern}": dated(pattern)
        for pattern in [
            "%d/%m/%Y",
            "%m/%d/%Y",
            "%d.%m.%Y",
            "%d/%m/%y",
            "%y-%m-%d",
            "%Y/%m/%d",
            "%Y%m%d",
            "%d-%b-%y",
            "%d %B %Y",
            "%B %d, %Y",
            "%d%b%Y",
            "%a, %d %b %Y",
            "%Y-%m-%d 00:00:00",
            "%Y-%m-%dT23:15:00+09:30",
            "%d/%m/%Y 6:30 PM",
        ]
    },
    "serial dates": column(date=lambda date: (date - SERIAL_ZERO).days),
    "serial dates with a time": column(date=lambda date: (date - SERIAL_ZERO).days + 0.75),
    **{
        f"positions as {pattern}": positioned(pattern)
        for pattern in [
            "{v}{h}",
            "{h} {v}",
            "{d} {m:.1f} {h}",
            "{d}°{m:.1f}′{h}",
            "{sign}{d} {m:.1f}",
            "{d}°{w}'{s}\"{h}",
            "{sign}{d}:{w}:{s}",
        ]
    },
    "true minus signs": column(latitude=lambda value: str(value).replace("-", "−")),
}


@pytest.mark.parametrize("name", WITHOUT_SETTINGS)
def test_variation_needs_no_setting(name, clean, tmp_path):
    tables = ingest(tmp_path, WITHOUT_SETTINGS[name])
    assert_same(tables, clean)
    assert tables["rejected"].empty
    assert len(tables["notes"]) == (name == "no last newline")


def dot_minutes(value):
    return f"{int(value)}.{round(abs(value) % 1 * 600):03d}"


WITH_SETTINGS = {
    "tonnes": (column(banana_kg=lambda kg: kg / 1000), {"mass_unit": "t"}),
    "pounds": (column(banana_kg=lambda kg: kg / 0.45359237), {"mass_unit": "lb"}),
    "own headers": (
        LOG.rename(columns={"vessel": "Boat", "banana_kg": "BAN"}),
        {"columns": {"vessel": "Boat", "banana_kg": "BAN"}},
    ),
    "a named sheet": (workbook({"Notes": [["Read me"]], "Log": SHEET}), {"sheet": "Log"}),
    "a date pattern": (dated("%d%m%Y"), {"date_format": "%d%m%Y"}),
    "a date pattern without its first zero": (
        column(date=lambda date: int(f"{date:%d%m%Y}")),
        {"date_format": "%d%m%Y"},
    ),
    "times in utc": (
        column(date=lambda date: f"{date - datetime.timedelta(1)}T14:30:00Z"),
        {"add_hours": 9.5},
    ),
    "a workbook among text files": (
        workbook({"1995": SHEET}),
        {"sheet": 1995, "decimal": ",", "date_format": "%d/%m/%Y"},
    ),
    "a code page": (CSV.encode("cp850"), {"encoding": "cp850"}),
    "unsigned latitudes": (column(latitude=abs), {"unsigned_latitude": "south"}),
    "minutes after a dot": (
        column(latitude=dot_minutes, longitude=dot_minutes),
        {"position_format": "degrees_dot_minutes"},
    ),
    "degrees and minutes in two columns": (
        LOG.drop(columns="latitude").assign(
            deg=LOG["latitude"].astype(int), min=(-LOG["latitude"] % 1 * 60).round(1)
        ),
        {"columns": {"latitude": ["deg", "min"]}},
    ),
}


@pytest.mark.parametrize("name", WITH_SETTINGS)
def test_variation_with_its_setting(name, clean, tmp_path):
    content, options = WITH_SETTINGS[name]
    assert_same(ingest(tmp_path, content, **options), clean)


def test_the_clean_file_is_read_as_written(clean):
    logbook = clean["logbook"]
    assert list(logbook["date"].dt.date) == list(LOG["date"])
    assert list(logbook["catch_kg"]) == list(LOG["banana_kg"])
    assert list(logbook["latitude"]) == list(LOG["latitude"])
    assert list(logbook["period"]) == [(date.month + 2) // 3 for date in LOG["date"]]
    assert list(logbook["in_region"]) == list(LOG["longitude"] < 129)
    assert set(logbook["vessel"]) == {"SEASTAR", "ÉLAN", "7", "12"}


def test_a_file_for_each_year_with_its_own_conventions(clean, tmp_path):
    year = LOG["date"].map(lambda date: date.year)
    old = (
        dated("%d/%m/%y")
        .assign(banana_kg=LOG["banana_kg"] / 1000)
        .rename(columns={"banana_kg": "Catch"})
    )
    contents = {f"log {y}.csv": LOG[year == y] for y in (2000, 2001)} | {
        "old.tsv": old[year < 2000].to_csv(sep="\t")
    }
    files = ["log *.csv", {"path": "old.tsv", "columns": {"banana_kg": "Catch"}, "mass_unit": "t"}]
    tables = ingest(tmp_path, contents, files=files)
    assert_same(tables, clean)
    assert list(tables["files"]["period"]) == ["", "2000", "2001", "1998-1999"]


def test_polygons_give_the_grids_regions(clean, tmp_path):
    def box(name, west, east):
        ring = [[west, -14], [east, -14], [east, -12], [west, -12], [west, -14]]
        return {
            "type": "Feature",
            "properties": {"Name": name},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        }

    write(
        tmp_path / "r.json",
        json.dumps(
            {
                "type": "FeatureCollection",
                "features": [box("jbg", 127, 128.9999), box("FB", 128.9999, 130)],
            }
        ),
    )
    regions = {"path": "r.json", "name_property": "name"}
    assert_same(
        ingest(tmp_path, LOG, inputs={"regions": regions, "grid": GRID.drop(columns="region")}),
        clean,
    )
    alone = ingest(tmp_path, LOG, inputs={"regions": regions, "grid": None})
    assert list(alone["logbook"]["region"]) == list(clean["logbook"]["region"])


@pytest.mark.parametrize("code", ["", "NA", "-9", "-9.0"])
def test_a_missing_value_is_not_zero(code, tmp_path):
    spoilt = LOG.astype(str)
    spoilt.loc[3, "banana_kg"] = spoilt.loc[5, "hours"] = code
    spoilt.loc[7, ["banana_kg", "hours"]] = "0"
    tables = ingest(tmp_path, spoilt, missing=["NA", -9])
    logbook = tables["logbook"].set_index(tables["logbook"]["date"].dt.date)
    assert LOG["date"][3] not in logbook.index
    assert list(tables["rejected"]["line"]) == [5]
    assert pd.isna(logbook.loc[LOG["date"][5], "hours"])
    assert list(logbook.loc[LOG["date"][7], ["catch_kg", "hours"]]) == [0, 0]


def test_the_other_inputs_go_through_the_same_reader(tmp_path):
    vessels = pd.DataFrame(
        {"vessel": ["Sea Star", "007"], "year": 1998, "swept_area": [12.5, 1250.0]}
    )
    samples = LOG[["date", "latitude", "longitude"]].assign(redleg_kg=LOG["hours"], white_kg=1.5)
    results = []
    for spell in (
        lambda t: t,
        lambda t: (
            "Title\r\n"
            + t[::-1].rename(columns=str.upper).to_csv(index=False, sep=";", decimal=",")
        ).encode("utf-16"),
    ):
        write(tmp_path / "v.csv", spell(vessels))
        inputs = {
            "grid": spell(GRID),
            "species_samples": spell(samples),
            "vessels": {"path": "v.csv", "covariates": {"swept_area": "number"}},
        }
        results.append(ingest(tmp_path, LOG, inputs=inputs))
    for name in ("grid", "vessels", "species_samples"):
        pd.testing.assert_frame_equal(results[0][name], results[1][name])
    assert results[1]["vessels"].query("vessel == '7'")["swept_area"].eq(1250).all()
