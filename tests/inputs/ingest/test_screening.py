import re

import numpy as np
import pandas as pd
import pytest
import yaml
from pydantic import ValidationError

from prawnstock.engine.fishery import Inputs
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.settings.common import Species
from prawnstock.inputs.ingest.ingestion import ingest_inputs
from prawnstock.inputs.settings import IngestSettings, ScreeningSettings
from support.files import write
from support.planted import CATCH, FAULTS, POUNDS, UNTOLD, plant, share_named, weighed

EXAMPLE = pd.read_csv(BUNDLED / "resources/jbg_redleg/logbook.csv")
RECENT = EXAMPLE[EXAMPLE["date"] >= "2008"].reset_index(drop=True)


def steady_fleet(years=6, months=(8, 9), every=3):
    """Eight like boats, whose daily catch has a CV of 40% and whose years differ by 10%."""
    rng = np.random.default_rng(0)
    dates = pd.date_range(f"{2022 - years}-01-01", "2021-12-31", freq=f"{every}D")
    pairs = [dates[dates.month.isin(months)], [f"BOAT{i}" for i in range(8)]]
    rows = pd.MultiIndex.from_product(pairs, names=["date", "vessel"]).to_frame(index=False)
    year = rng.lognormal(0, 0.1, years)[rows["date"].dt.year - (2022 - years)]
    return rows.assign(
        latitude=rng.uniform(-14, -12, len(rows)).round(3),
        longitude=rng.uniform(127, 129, len(rows)).round(3),
        hours=rng.normal(11, 1, len(rows)).round(1),
        banana_kg=(year * rng.lognormal(np.log(300), 0.4, len(rows))).round(),
    )


FLEET = steady_fleet()
LAST = FLEET["date"].dt.year == 2021
ONE_BOAT = LAST & (FLEET["vessel"] == "BOAT3")


def changed(rows, values, column=CATCH, logbook=FLEET):
    return logbook.assign(**{column: logbook[column].mask(rows, values)})


def afresh(logbook, factor, column=CATCH):
    return weighed(logbook[column], factor, np.random.default_rng(1))


@pytest.fixture
def screened(tmp_path):
    def ingest(content, screening=None, name="logbook", **options):
        write(tmp_path / "log.csv", content)
        inputs = Inputs(**{name: {"files": ["log.csv"]} | options})
        settings = IngestSettings(screening=screening or {})
        return ingest_inputs(inputs, 4, None, Species(group="banana"), settings, tmp_path)

    return ingest


def only_finding(tables):
    (finding,) = tables["findings"].itertuples()
    return finding


def lines_of(rows):
    return list(np.flatnonzero(rows) + 2)


def notes_of(tables, level):
    notes = tables["notes"].query("level == @level")["message"]
    return list(notes[notes.str.contains("implausible|screen")])


def setting_in(message, key):
    return yaml.safe_load(re.search(rf"{key}: (\[.*?\]|{{.*?}}|\w+)", message)[1])


def test_the_example_raises_nothing(screened):
    assert screened(EXAMPLE)["findings"].empty


@pytest.mark.parametrize("fault", [f for f in FAULTS if f != UNTOLD], ids=" ".join)
def test_a_fault_in_the_last_year_of_the_example_is_named(screened, fault):
    faulty = plant(RECENT, fault, seed=1)
    tables = screened(faulty)
    assert share_named(RECENT, faulty, tables) >= 0.5
    assert tables["logbook"]["catch_kg"].sum() == pytest.approx(faulty[CATCH].sum())
    assert set(tables["suspects"]["year"]) <= {2021}


@pytest.mark.parametrize(
    ("logged", "landed", "found"),
    [(POUNDS, 1, True), (0.3, 1, True), (POUNDS, POUNDS, False), (1, 0.4, False)],
    ids=["pounds", "small cartons", "a good year", "landings that are not all in"],
)
def test_another_source_tells_a_years_unit_from_a_good_year(tmp_path, logged, landed, found):
    write(tmp_path / "log.csv", changed(LAST, afresh(FLEET, logged)))
    landings = changed(LAST, landed * FLEET[CATCH]).assign(year=FLEET["date"].dt.year)
    write(tmp_path / "l.csv", landings.groupby(["vessel", "year"], as_index=False)[CATCH].sum())
    inputs = Inputs(logbook="log.csv", landings="l.csv")
    tables = ingest_inputs(inputs, 4, None, Species(group="banana"), study=tmp_path)
    assert list(tables["suspects"]["line"]) == lines_of(LAST & found)
    assert list(tables["ledger"]["input"].unique()) == ["logbook", "landings"]


@pytest.mark.parametrize(("unit", "kg"), [(None, 1), ("lb", 1 / POUNDS)])
def test_the_remedy_for_a_code_gives_the_known_catch(screened, unit, kg):
    coded = FLEET.index.isin([850, 901, 950])
    faulty = changed(coded, 99999)
    tables = screened(faulty, mass_unit=unit)
    message = only_finding(tables).message
    assert message.startswith('log.csv, lines 852, 903 and 952, column "banana_kg"')
    assert f"catch of 2021 {kg * faulty[CATCH][LAST].sum() / 1000:.1f} t, where" in message
    mended = screened(faulty, mass_unit=unit, missing=setting_in(message, "missing"))
    assert mended["logbook"]["catch_kg"].sum() == pytest.approx(kg * FLEET[CATCH][~coded].sum())
    assert mended["findings"].empty


def test_a_code_among_ordinary_values_is_told_by_its_number(screened):
    coded = LAST & (FLEET.index % 20 == 0)
    tables = screened(changed(coded, 999))
    assert (only_finding(tables).kind, list(tables["suspects"]["line"])) == (
        "code",
        lines_of(coded),
    )


def test_99_kg_is_no_code_in_cartons_of_11(screened):
    cartons = FLEET.assign(banana_kg=11 * (FLEET[CATCH] / 33).round())
    assert (cartons[CATCH] == 99).sum() > 50
    assert screened(cartons)["findings"].empty


def test_what_is_shared_is_rough_and_names_no_vessel(screened):
    tables = screened(changed(ONE_BOAT, 10 * FLEET[CATCH]))
    (caution,) = notes_of(tables, "caution")
    (year,) = tables["screening"].itertuples()
    assert "about 20 rows of 2021" in caution
    assert "BOAT" not in caution + tables["screening"].to_csv()
    # One boat of eight, at ten times its catch, adds 9/8.
    assert (year.year, year.rows, year.effect) == (2021, "about 20 rows", 1)


def test_a_small_effect_is_a_note(screened):
    tables = screened(changed(FLEET.index == 900, 0.11, "hours"))
    assert tables["suspects"]["expected"].item() == pytest.approx(11, rel=0.1)
    assert (len(notes_of(tables, "note")), notes_of(tables, "caution")) == (1, [])


@pytest.mark.parametrize(
    ("rows", "factor", "kind"),
    [
        (ONE_BOAT, POUNDS, "vessel_unit"),
        (FLEET["vessel"] == "BOAT3", POUNDS, "vessel_unit"),
        (FLEET["date"].dt.year <= 2017, 0.001, "fleet_unit"),
        (FLEET["date"].between("2019-09-01", "2019-09-30"), 0.001, "fleet_unit"),
    ],
    ids=["a boat's year", "a boat throughout", "the first years", "a month"],
)
def test_the_remedy_for_a_unit_gives_the_true_catch(screened, rows, factor, kind):
    faulty = changed(rows, (FLEET[CATCH] * factor).round(3))
    tables = screened(faulty)
    finding = only_finding(tables)
    assert (finding.kind, sorted(tables["suspects"]["line"])) == (kind, lines_of(rows))
    files = [
        {"path": "log.csv"} | {key: setting_in(finding.message, key) for key in keys}
        for keys in (["unless"], ["where", "mass_unit"])
    ]
    mended = screened(faulty, files=files)
    assert mended["logbook"]["catch_kg"].sum() == pytest.approx(FLEET[CATCH].sum())
    assert mended["findings"].empty


@pytest.mark.parametrize("factor", [POUNDS, 5, 1 / 3])
def test_a_good_or_bad_year_is_no_finding(screened, factor):
    assert screened(changed(LAST, afresh(FLEET, factor)))["findings"].empty


def test_a_step_at_new_year_tells_pounds_and_a_gradual_rise_does_not(screened):
    fleet = steady_fleet(months=(1, 2, 3, 11, 12), every=2)
    days = (fleet["date"] - pd.Timestamp("2021-01-01")).dt.days
    step = screened(changed(days >= 0, afresh(fleet, POUNDS), logbook=fleet))
    assert "as the year turns" in only_finding(step).message
    rise = afresh(fleet, POUNDS ** (days / 45).clip(0, 1))
    assert screened(fleet.assign(banana_kg=rise))["findings"].empty


def test_another_species_that_rises_alike_tells_pounds(screened):
    fleet = steady_fleet(years=13, months=[8])
    fleet["squid_kg"] = np.random.default_rng(2).lognormal(4, 0.4, len(fleet)).round()
    last, options = fleet["date"].dt.year == 2021, {"covariates": {"squid_kg": "kg"}}
    good = changed(last, afresh(fleet, POUNDS), logbook=fleet)
    assert screened(good, **options)["findings"].empty
    both = changed(last, afresh(fleet, POUNDS, "squid_kg"), "squid_kg", good)
    assert "another species" in only_finding(screened(both, **options)).message


def test_a_year_that_leaves_the_steps_of_a_carton_is_a_count_of_cartons(screened):
    cartons = (FLEET[CATCH] / 3).round()
    tables = screened(FLEET.assign(banana_kg=cartons.where(LAST, 3 * cartons)))
    assert "no longer in steps of 3 kg" in only_finding(tables).message


def test_an_aggregation_is_believed_and_a_lone_catch_of_its_size_is_not(screened):
    mark = FLEET.index.isin([904, 905, 906])
    together = changed(mark, -13.0, "latitude", changed(mark, 128.0, "longitude"))
    assert screened(changed(mark, 20 * FLEET[CATCH], logbook=together))["findings"].empty
    alone = screened(changed(FLEET.index == 904, 20 * FLEET[CATCH], logbook=together))
    assert list(alone["suspects"]["line"]) == [906]


def test_zeros_of_every_off_season_and_a_habit_of_round_hours_are_no_finding(screened):
    fleet = changed(FLEET["date"].dt.month == 9, 0)
    assert screened(changed(fleet["vessel"] == "BOAT1", 8, "hours", fleet))["findings"].empty


def in_shots(days):
    halves = days.assign(hours=days["hours"] / 2, banana_kg=days[CATCH] / 2)
    return pd.concat([halves.assign(shot=1), halves.assign(shot=2)], ignore_index=True)


def test_a_day_with_a_coded_shot_is_left_out_on_request_and_the_ledger_follows(screened):
    shots = in_shots(FLEET)
    tables = screened(changed(shots.index == 900, 99999, logbook=shots), {"leave_out": ["code"]})
    assert list(tables["suspects"]["line"]) == [902]
    assert tables["logbook"]["catch_kg"].sum() == FLEET[CATCH].drop(900).sum()
    line = tables["ledger"].set_index("item").loc["Implausible records"]
    assert line["rows"] == -2
    assert line["tonnes"] == pytest.approx(-(99999 + FLEET[CATCH][900] / 2) / 1000)
    assert "left out" in notes_of(tables, "caution")[0]


def test_hours_that_are_left_out_leave_their_catch(screened):
    faulty = changed(ONE_BOAT, FLEET["hours"].mask(FLEET.index % 5 == 0) / 24, "hours")
    logbook = screened(faulty, {"leave_out": ["vessel_unit-2021"]})["logbook"]
    assert logbook["hours"].isna().tolist() == ONE_BOAT.tolist()
    assert logbook["catch_kg"].sum() == FLEET[CATCH].sum()


def test_an_accepted_finding_raises_no_caution_in_any_order_of_rows(screened):
    faulty = changed(FLEET.index.isin([850, 950]), 30 * FLEET[CATCH])
    name = re.search(r"slip-2021-\w+", screened(faulty)["findings"]["message"][0])[0]
    tables = screened(faulty[::-1], {"accept": [name, "zeros"], "leave_out": ["slip"]})
    assert list(tables["findings"]["status"]) == ["accepted", "left_out"]
    assert tables["logbook"]["catch_kg"].sum() == faulty[CATCH].drop(950).sum()
    assert not any("accept" in caution for caution in notes_of(tables, "caution"))
    assert "Under ingest.screening, nothing that was found matches zeros." in notes_of(
        tables, "note"
    )


def test_screening_can_be_switched_off(screened):
    tables = screened(changed(FLEET.index == 900, 99999), {"enabled": False})
    assert tables["findings"].empty
    assert "not screened" in notes_of(tables, "note")[0]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"accept": ["slips"]}, 'Did you mean "slip"'),
        ({"accept": ["slip"], "leave_out": ["slip"]}, "under both"),
        ({"enabled": False, "leave_out": ["slip"]}, "nothing is left out"),
    ],
)
def test_settings_that_could_not_act_are_refused(settings, words):
    with pytest.raises(ValidationError, match=words):
        ScreeningSettings(**settings)


def test_records_with_effort_in_minutes_are_named_once_and_left_out(screened):
    records = changed(ONE_BOAT, 60 * FLEET["hours"], "hours").rename(columns={"hours": "effort"})
    records = records.assign(year=records.pop("date").dt.year)
    tables = screened(records, {"leave_out": ["vessel_unit"]}, "records")
    assert only_finding(tables).column == "effort"
    assert tables["records"]["catch_kg"].sum() == FLEET[CATCH][~ONE_BOAT].sum()


def test_a_trip_is_judged_by_its_days(screened):
    trips = steady_fleet(months=range(1, 13), every=24).drop(columns="hours")
    trips["days"] = np.random.default_rng(3).integers(1, 21, len(trips))
    trips[CATCH] *= trips["days"]
    tables = screened(changed(trips.index == 700, 99, "days", trips), rows="trips")
    assert (only_finding(tables).column, tables["suspects"]["line"].item()) == ("effort.days", 702)


def test_one_year_of_a_banana_logbook_is_screened(screened):
    days = changed(FLEET.index == 900, 100 * FLEET[CATCH])[LAST]
    tables = screened(days[["vessel", "date", CATCH]], name="banana_logbook")
    assert tables["suspects"]["value"].item() == 100 * FLEET[CATCH][900]
