"""Any ocean, and logbooks that give cells, regions or no place at all."""

import json

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.fishery import Inputs
from prawnstock.inputs.ingest.cell_codes import centre_of
from prawnstock.inputs.ingest.ingestion import ingest_inputs
from prawnstock.inputs.ingest.problems import RefusedInputs
from support.files import GRID, clean_logbook, write

LOG = clean_logbook(40).rename(columns={"banana_kg": "catch_kg"})
NOWHERE = LOG.drop(columns=["latitude", "longitude", "hours"])


def ring(west, east, south=-14, north=-12):
    return [[[west, south], [east, south], [east, north], [west, north], [west, south]]]


def read(folder, log, polygons=None, grid=None, region="A", **settings):
    write(folder / "log.csv", log)
    inputs = {"logbook": {"path": "log.csv", **settings}}
    if polygons:
        write(folder / "a.json", json.dumps({"type": "MultiPolygon", "coordinates": polygons}))
        inputs["regions"] = {"path": "a.json"}
    if grid is not None:
        write(folder / "grid.csv", grid)
        inputs["grid"] = "grid.csv"
    return ingest_inputs(Inputs(**inputs), 4, region, study=folder)


def faultless(tables):
    return tables["rejected"].empty and "caution" not in set(tables["notes"]["level"])


@pytest.mark.parametrize("written", [lambda x: x % 360, lambda x: (x + 180) % 360 - 180])
@pytest.mark.parametrize(
    ("centre", "polygons"),
    [
        (180, [ring(179.5, -179.5)]),
        (180, [ring(179.5, 180.5)]),
        (180, [ring(179.5, 180), ring(-180, -179.5)]),
        (0, [ring(-0.5, 0.5)]),
        (0, [ring(359.5, 0.5)]),
        (-70, [ring(289.5, 290.5)]),
    ],
)
def test_a_region_holds_the_same_days_wherever_it_is(centre, polygons, written, tmp_path):
    offsets = np.tile([-0.87, -0.31, 0.24, 0.43, 0.76], 8)
    tables = read(tmp_path, LOG.assign(longitude=written(centre + offsets)), polygons)
    assert list(tables["logbook"]["in_region"]) == list(np.abs(offsets) < 0.5)
    np.testing.assert_allclose(tables["logbook"]["longitude"], centre + offsets)
    assert faultless(tables)


def test_a_grid_may_cross_180(tmp_path):
    def moved(table):
        return table.assign(longitude=((table["longitude"] + 52 + 180) % 360 - 180).round(3))

    home, away = (read(tmp_path, f(LOG), grid=f(GRID), region="JBG") for f in (pd.DataFrame, moved))
    columns = ["cell", "region", "in_region"]
    pd.testing.assert_frame_equal(home["logbook"][columns], away["logbook"][columns])
    assert faultless(away)


def test_a_grid_may_reach_far_beyond_the_polygons(tmp_path):
    log = LOG.assign(latitude=-13.87, longitude=127.17)
    assert faultless(read(tmp_path, log, [ring(127, 127.3, -14, -13.7)], GRID))


def test_the_other_side_of_greenwich_is_fished_too(tmp_path):
    log = LOG.assign(latitude=54.7, longitude=np.tile([3.7, 3.7, 3.8, -3.7], 10))
    east = read(tmp_path, log, [ring(3, 4, 54, 55)])
    assert len(east["logbook"]) == 40
    assert faultless(east)
    # Without its sign, a day in the west would look just like this.
    log["longitude"] *= -1
    west = read(tmp_path, log, [ring(-4, -3, 54, 55)])
    assert len(west["logbook"]) == 40
    assert "trust_signs" in west["notes"]["message"].item()
    assert faultless(read(tmp_path, log, [ring(-4, -3, 54, 55)], trust_signs=True))


def test_a_slip_is_not_taken_for_a_longitude_of_0_to_360(tmp_path):
    log = LOG.assign(longitude=[328.5, *LOG["longitude"][1:]])
    assert "out of range" in read(tmp_path, log, [ring(127, 130)])["rejected"]["reason"].item()


@pytest.mark.parametrize(
    ("system", "code", "centre"),
    [
        ("ices", "37F3", (54.25, 3.5)),  # ICES: its south-west corner is 54°N, 3°E
        ("ices", "45g0", (58.25, 10.5)),
        ("ices", "01A0", (36.25, -43.5)),
        ("ices", "37E9", (54.25, -0.5)),
        ("ices", "70J0", (70.75, 30.5)),
        ("ices", "37A4", None),
        ("ices", "370000", None),
        ("c_squares", "3112", (-15, 125)),
        ("c_squares", "3112:3", (-17.5, 122.5)),
        ("c_squares", "3112:360:475", (-16.75, 120.55)),
        ("c_squares", "7500:110:1", (51.25, -0.25)),
        ("c_squares", "3112:160", None),
        ("cwp", "5206066", (-6.5, 66.5)),
        ("cwp", "6405065", (7.5, -67.5)),
        ("cwp", "6206066", None),
    ],
)
def test_the_centre_of_a_coded_cell(system, code, centre):
    found = [centre_of(code, system, axis) for axis in ("latitude", "longitude")]
    np.testing.assert_array_equal(found, centre or [np.nan, np.nan])


def test_a_logbook_may_give_rectangles(tmp_path):
    log = NOWHERE.assign(Rect=["37F9X", *["37F3", "37F4", "38F3"] * 13])
    tables = read(tmp_path, log, [ring(3, 4, 54, 55)], cell_codes="ices", columns={"cell": "Rect"})
    assert list(tables["logbook"]["in_region"]) == [True, False, True] * 13
    assert "is not an ICES rectangle" in tables["rejected"]["reason"].item()


def test_a_logbook_may_give_the_codes_of_the_grid(tmp_path):
    grid = GRID.assign(code=[f"c{number}" for number in GRID.index])
    log = NOWHERE.assign(cell=["C0", "C29"] * 20)
    tables = read(tmp_path, log, grid=grid, region="JBG", cell_codes="grid")
    assert list(tables["logbook"]["longitude"]) == [127.05, 129.95] * 20
    assert "code" not in tables["grid"]


@pytest.mark.parametrize("polygons", [None, [ring(3, 4)]])
def test_a_logbook_may_name_its_regions(polygons, tmp_path):
    log = NOWHERE.assign(Zone=["a", "b"] * 20)
    tables = read(tmp_path, log, polygons, columns={"region": "Zone"})
    assert list(tables["logbook"]["in_region"]) == [True, False] * 20
    assert faultless(tables)
    with pytest.raises(RefusedInputs, match='no region "C"; it has "A" and "B"'):
        read(tmp_path, log, region="C", columns={"region": "Zone"})


def test_with_no_region_every_day_counts_even_if_its_position_is_faulty(tmp_path):
    assert read(tmp_path, NOWHERE, region=None)["logbook"]["in_region"].sum() == 40
    tables = read(tmp_path, LOG.assign(latitude=[-135, *LOG["latitude"][1:]]), region=None)
    assert tables["logbook"]["in_region"].sum() == 40
    assert tables["rejected"]["set_aside"].item() == "value"
    with pytest.raises(RefusedInputs, match="leave out region, if every row is the stock's"):
        read(tmp_path, LOG)
