"""Nothing in the data report, nor any difference of its figures, tells of withheld fishing."""

from types import SimpleNamespace

import pandas as pd
import pytest

from prawnstock.engine.frozen import released_disclosures
from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.engine.study import load_fishery
from prawnstock.engine.tables import Notes, tables_of
from prawnstock.inputs.effort import pooled_label
from prawnstock.report.data_report.effort_map import map_effort
from prawnstock.report.data_report.settings import DataReportSettings
from prawnstock.report.data_report.tables import annual_data
from prawnstock.report.data_report.totals import as_released
from support.described import MAPPED, days, described, filled

FLEET = pd.concat([days("ABC", "2020-03-01", 20), days("ABC", "2020-08-01", 20, -13.7, 128.7)])


def assert_alike(one, other):
    """In every table that the report is given, but for the digests of the files."""
    for name in one.tables.keys() - {"ingest/files"}:
        pd.testing.assert_frame_equal(one[name], other[name], check_exact=True, obj=name)


@pytest.mark.parametrize(
    ("min_vessels", "secrets"),
    [
        (
            1,
            [
                days("X", "2020-10-05", 1),
                days("YZ", "2020-12-01", 2, -13.9, 128.1, 900, hours=None),
            ],
        ),
        (3, [days("A", "2020-10-05", 6), days("XY", "2020-11-01", 30, -13.9, 128.1, 900)]),
    ],
)
def test_the_report_is_the_same_whatever_a_withheld_quarter_holds(tmp_path, min_vessels, secrets):
    settings = MAPPED | {"confidentiality": {"min_vessels": min_vessels}}
    one, other = (described(tmp_path, settings, log=pd.concat([FLEET, own])) for own in secrets)
    assert_alike(one, other)
    assert "| 2020 | 12.0† | 120† | 3 | 100 |" in annual_data(one)


def test_a_logbook_that_is_all_withheld_shows_no_figure_of_it(tmp_path):
    results = described(tmp_path, MAPPED, log=days("A", "2020-03-01", 4))
    words, figures = filled(results)
    assert "| 2020 | withheld | withheld |" in words and not figures
    assert all(results[f"data_report/{name}"].empty for name in ("cells", "season", "coverage"))


def test_a_small_month_cannot_be_found_from_its_quarter(tmp_path):
    """September has one day or four, of a quarter that has 64 days and 6.4 t either way."""
    one, other = (
        described(
            tmp_path,
            MAPPED,
            log=pd.concat(
                [
                    FLEET,
                    days("A", "2020-08-25", 4 - count, -13.7, 128.7),
                    days("A", "2020-09-01", count, -13.7, 128.7),
                ]
            ),
        )
        for count in (1, 4)
    )
    assert_alike(one, other)
    assert one["data_report/season"].set_index("part").loc["Aug", "effort"] == 0.52


def test_the_totals_are_the_same_with_and_without_the_disclosure_stage(tmp_path):
    small = [days("X", "2020-10-05", 3), days("X", "2021-02-01", 2, -14.2)]
    log = pd.concat(
        [FLEET, days("ABC", "2021-03-01", 9), days("B", "2021-05-01", 9, -14.2), *small]
    )
    alone = described(tmp_path, MAPPED, log=log)
    beside = described(tmp_path, MAPPED | {"power": {"base_year": 2020}}, log=log)
    assert beside.has("disclosure/periods") and not alone.has("disclosure/periods")
    for name in tables_of("data_report"):
        table = alone[name]
        columns = table.columns.drop("standardised", errors="ignore")
        pd.testing.assert_frame_equal(table[columns], beside[name][columns], obj=name)
    assert "at most 10% of the logbook's effort" in alone.notes("note", "data_report")[0]


def test_two_late_days_cannot_be_found_from_an_earlier_release(tmp_path):
    first = described(tmp_path, MAPPED, log=FLEET)
    release = SimpleNamespace(
        has_table=lambda _, name: name in first.tables,
        table=lambda _, name: first[name],
        settings=lambda name: load_fishery(name, tmp_path),
    )
    earlier, secrecy = released_disclosures([release], "own"), ConfidentialitySettings()
    late = first["data_report/periods"].assign(catch_t=[6.5, 0, 7, 0], effort=[62.0, 0, 70, 0])
    shown, held = as_released(late, earlier, secrecy, Notes())
    assert shown[["catch_t", "effort"]].iloc[[0, 2]].to_numpy().tolist() == [[6, 60], [7, 70]]
    assert held["period"].tolist() == [1]


def test_a_catch_by_year_gives_no_rate_beside_withheld_days(tmp_path):
    effort = pd.DataFrame({"year": 2020, "period": [1, 2, 3, 4], "boat_days": [0, 3, 50, 47]})
    inputs = {"annual_catch": "catch.csv", "boat_days": "effort.csv"}
    catch = pd.DataFrame({"year": [2020], "catch_t": 40})
    results = described(tmp_path, {"inputs": inputs}, catch=catch, effort=effort)
    assert "| 2020 | 40.0 | 97† |" in annual_data(results)
    assert results["data_report/annual"]["nominal"].isna().all()
    assert results["data_report/season"]["effort"].tolist() == [0, 0, 0.52, 0.48]


def mapped(*parts, **settings):
    rows = pd.concat(parts).assign(days=1, effort=1)
    return map_effort(rows, 128, DataReportSettings(**settings), ConfidentialitySettings())


@pytest.mark.parametrize(
    "ground",
    [
        days("X", "2020-03-01", 30, -13.2, 128.7),
        days("XY", "2020-03-01", 15, -13.2, 128.7),
        days("ABCD", "2020-05-01", 1, -13.2, 128.7),
        pd.concat(
            [days("X", "2020-03-01", 26, -13.2, 128.7), days("AB", "2020-05-01", 2, -13.2, 128.7)]
        ),
        days(
            "ABC",
            "2020-05-01",
            9,
            -13.2,
            128.7,
            vessel=[pooled_label("X", i // 9) for i in range(27)],
        ),
    ],
    ids=["one boat", "two boats", "four days", "one boat and two visitors", "a pooled code"],
)
def test_by_default_the_map_shows_no_boats_own_ground(ground):
    cells = mapped(FLEET, ground, map_degrees=0.5)["cells"]
    assert cells.to_numpy().tolist() == [[-13.75, 128.75, 0.3, 1], [-13.25, 128.25, 0.3, 1]]


def test_a_study_may_choose_to_map_single_boats():
    ground = days("X", "2020-03-01", 30, -13.2, 128.7)
    assert len(mapped(FLEET, ground, map_degrees=0.5, map_min_vessels=1)["cells"]) == 3


def test_the_share_that_the_map_lacks_does_not_resolve_a_cell():
    shares = {
        mapped(FLEET, days("X", "2020-03-01", count, -13.2, 128.7))["map"][
            "withheld_at_most"
        ].item()
        for count in (0, 1, 9)
    }
    assert shares == {0.1}


def test_cells_grow_until_most_of_the_effort_can_be_described():
    """Each boat keeps to a spot of its own, and the three of a group share a square of 0.25°."""
    spots = [
        days(vessel, "2020-03-01", 10, -13.98 + group + 0.1 * i, 128.02 + 0.1 * i)
        for group in (0, 1)
        for i, vessel in enumerate("ABC")
    ]
    found = mapped(*spots)
    assert found["map"]["degrees"].item() == 0.25 and len(found["cells"]) == 2
