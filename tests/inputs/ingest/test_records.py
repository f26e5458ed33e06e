"""Shots, duplicates, conflicts, overlapping files and gear."""

import numpy as np
import pandas as pd
import pytest

from prawnstock.inputs.ingest.problems import RefusedInputs
from support.files import assert_same, clean_logbook, ingest, write

LOG = clean_logbook()
SHOTS = pd.concat(
    [
        LOG.assign(shot=i + 1, hours=LOG["hours"] * part, banana_kg=LOG["banana_kg"] * part)
        for i, part in enumerate([0.6, 0.3, 0.1])
    ],
    ignore_index=True,
)
CORRECTED = LOG.iloc[[4]].assign(banana_kg=LOG["banana_kg"][4] + 100)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return ingest(tmp_path_factory.mktemp("clean"), LOG)


def scattered(table, files):
    table = table.sample(frac=1, random_state=1)
    return {f"{i}.csv": table.iloc[i::files] for i in range(files)}


@pytest.mark.parametrize(
    "files",
    [
        SHOTS,
        SHOTS.drop(columns="shot"),
        SHOTS.assign(
            date=SHOTS["date"].astype(str) + " " + (SHOTS["shot"] * 7).astype(str) + ":00"
        ).drop(columns="shot"),
        scattered(SHOTS, 5),
        scattered(SHOTS.drop(columns="shot"), 2),
        scattered(LOG, 7),
        pd.concat([LOG, LOG.head(30)]),
        {"a.csv": LOG.head(80), "b.csv": LOG.tail(80)},
        {"a.csv": SHOTS.head(300), "b.csv": SHOTS.tail(300)},
        {"days.csv": LOG, "shots.csv": SHOTS},
        {"days.csv": LOG, "copy.parquet": LOG.to_parquet()},
    ],
    ids=[
        "numbered shots",
        "unnumbered shots",
        "timed shots",
        "shots among files",
        "unnumbered shots among files",
        "days among files",
        "duplicates",
        "overlapping days",
        "overlapping shots",
        "days and their shots",
        "a copy in another format",
    ],
)
def test_each_catch_is_counted_once(files, clean, tmp_path):
    assert_same(ingest(tmp_path, files), clean)


def test_files_that_overlap_with_other_rounding_count_once(tmp_path):
    files = {
        "a.csv": LOG.assign(hours=8),
        "b.csv": LOG.assign(
            hours=8, banana_kg=LOG["banana_kg"].round(), latitude=LOG["latitude"] + 1e-4
        ),
    }
    logbook = ingest(tmp_path, files)["logbook"]
    assert list(logbook["catch_kg"]) == pytest.approx(list(LOG["banana_kg"]), abs=0.5)


@pytest.mark.parametrize("numbers", [(1, 1), (1, 100), (1, None), (None, None)])
def test_shots_exported_twice_with_other_positions_and_no_hours_count_once(numbers, tmp_path):
    shots = SHOTS.query("banana_kg > 0").assign(hours=None)
    files = {
        f"{i}.csv": shots.assign(
            latitude=shots["latitude"] + i * 1e-4, shot=first and shots["shot"] + first
        )
        for i, first in enumerate(numbers)
    }
    assert ingest(tmp_path, files)["logbook"]["catch_kg"].sum() == pytest.approx(
        LOG["banana_kg"].sum()
    )


def test_a_day_timed_differently_in_two_files_counts_once(tmp_path):
    files = {
        f"{time}.csv": LOG.assign(hours=5, date=LOG["date"].astype(str) + f" 06:{time}")
        for time in ("00", "30")
    }
    assert list(ingest(tmp_path, files)["logbook"]["catch_kg"]) == list(LOG["banana_kg"])


def test_alike_unnumbered_shots_count_only_if_declared(tmp_path):
    shots = LOG.iloc[[0, 0, 0]].assign(hours=5, banana_kg=[100, 100, 50], longitude=128)
    tables = ingest(tmp_path, shots)
    assert tables["logbook"]["catch_kg"].item() == 150
    assert "short enough to be equal shots" in tables["notes"]["message"][0]
    assert (
        ingest(tmp_path, {"a.csv": shots, "b.csv": shots}, rows="shots")["logbook"][
            "catch_kg"
        ].item()
        == 250
    )


def test_numbered_shots_of_over_a_day_keep_their_catch_and_lose_their_hours(tmp_path):
    logbook = ingest(tmp_path, SHOTS.assign(hours=9))["logbook"]
    assert list(logbook["catch_kg"]) == list(LOG["banana_kg"])
    assert logbook["hours"].isna().all()


def test_a_revised_file_may_replace_any_share_of_the_records(tmp_path):
    files = {"old.csv": LOG, "new.csv": LOG.assign(banana_kg=LOG["banana_kg"] + 10)}
    assert list(
        ingest(tmp_path, files, {"conflicts": "later_file"})["logbook"]["catch_kg"]
    ) == list(LOG["banana_kg"] + 10)


def test_yes_and_no_are_one_and_zero_in_a_covariate(tmp_path):
    logbook = ingest(
        tmp_path,
        LOG.assign(plotter=["Y", "no", "TRUE", "0"] * 30),
        covariates={"plotter": "number"},
    )["logbook"]
    assert list(logbook["plotter"]) == [1, 0, 1, 0] * 30


def test_equal_shots_with_their_own_numbers_both_count(tmp_path):
    twice = pd.concat([LOG.assign(shot=shot, hours=3) for shot in (1, 2)])
    assert list(ingest(tmp_path, twice)["logbook"]["catch_kg"]) == list(2 * LOG["banana_kg"])


def test_a_day_in_and_out_of_the_region_gives_it_only_the_catch_inside(tmp_path):
    shots = LOG.iloc[[0, 0, 0]].assign(
        shot=[1, 2, 3], hours=[1, 2, 4], banana_kg=[10, 20, 40], longitude=[128.1, 128.2, 129.5]
    )
    days = ingest(tmp_path, shots)["logbook"].set_index("in_region")
    assert list(days.loc[True, ["catch_kg", "hours", "longitude", "records"]]) == [30, 3, 128.2, 2]
    assert days.loc[False, "catch_kg"] == 40


def test_a_duplicate_names_its_original(tmp_path):
    (fault,) = ingest(tmp_path, pd.concat([LOG, LOG.iloc[[4]]]))["rejected"].itertuples()
    assert (fault.line, fault.reason) == (122, "begins a duplicate of logbook.csv, line 6")


@pytest.mark.parametrize(
    ("policy", "change_kg"),
    [("set_aside", -LOG["banana_kg"][4]), ("largest", 100), ("later_file", 0)],
)
def test_conflicts_follow_the_policy(policy, change_kg, tmp_path):
    tables = ingest(
        tmp_path, {"correction.csv": CORRECTED, "logbook.csv": LOG}, {"conflicts": policy}
    )
    assert tables["logbook"]["catch_kg"].sum() == LOG["banana_kg"].sum() + change_kg
    assert tables["rejected"]["reason"].str.contains("conflicts with").all()


def test_conflicts_can_stop_the_run(tmp_path):
    with pytest.raises(RefusedInputs, match="2 records conflict"):
        ingest(tmp_path, pd.concat([LOG, CORRECTED]), {"conflicts": "stop"})


def test_short_days_revised_in_another_file_are_not_taken_for_shots(tmp_path):
    tables = ingest(tmp_path, {"a.csv": LOG.assign(hours=5), "b.csv": CORRECTED.assign(hours=5)})
    assert len(tables["rejected"]) == 2


def test_two_short_rows_in_a_daily_file_are_summed_with_a_caution_unless_rows_are_days(tmp_path):
    content = pd.concat([LOG, CORRECTED]).assign(hours=5)
    assert "summed as shots" in ingest(tmp_path, content)["notes"]["message"].item()
    assert len(ingest(tmp_path, content, rows="days")["rejected"]) == 2


def test_gear_gaps_take_the_vessels_own_nearest_earlier_record(tmp_path):
    days = [
        (vessel, f"{year}-08-0{day}")
        for vessel, count in [("A", 3), ("B", 1)]
        for year in range(2000, 2005)
        for day in range(1, count + 1)
    ]
    logbook = pd.DataFrame(days, columns=["vessel", "date"]).assign(
        latitude=-13, longitude=128, hours=20, banana_kg=1
    )
    write(tmp_path / "v.csv", "vessel,year,area,rig\nA,2001,10,twin\nA,2003,30,\nA,2004,40,quad\n")
    inputs = {"vessels": {"path": "v.csv", "covariates": {"area": "number", "rig": "category"}}}
    tables = ingest(tmp_path, logbook, inputs=inputs)
    a, b = (tables["vessels"].query("vessel == @name", local_dict={"name": name}) for name in "AB")
    assert list(a["area"]) == [10, 10, 10, 30, 40]
    assert list(a["rig"]) == ["TWIN"] * 4 + ["QUAD"]
    assert list(a["imputed"]) == ["area, rig", "", "area, rig", "rig", ""]
    assert b["area"].isna().all()
    np.testing.assert_array_equal(
        tables["gear_coverage"].iloc[:2], [[2000, 0, 3, 1], [2001, 3, 0, 1]]
    )
    assert ingest(tmp_path, logbook, {"gear_gaps": "leave"}, inputs)["vessels"]["area"].count() == 3
