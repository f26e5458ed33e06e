"""What a row is: a trip, a species, a net, one of many boats, a version, or part of a night."""

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from prawnstock.inputs.effort import days_of
from prawnstock.inputs.ingest.problems import RefusedInputs
from support.files import assert_same, clean_logbook, ingest

# Each vessel's dates are a week or more apart, and its days are short enough to be doubled.
LOG = clean_logbook(60).assign(
    date=pd.date_range("1998-01-03", periods=60, freq="8D"),
    hours=np.tile([8.0, 9.0, 11.0, 12.0], 15),
    banana_kg=100.0 + 20 * np.arange(60),
)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return ingest(tmp_path_factory.mktemp("clean"), LOG)


def cautions(tables):
    return " ".join(tables["notes"].query("level == 'caution'")["message"])


def parts(column, shares, log=LOG):
    each = [log.assign(banana_kg=log["banana_kg"] * s, **{column: n}) for n, s in shares.items()]
    return pd.concat(each, ignore_index=True)


def tows(hours_after_midnight, log=LOG):
    count = len(hours_after_midnight)
    each = log.assign(hours=log["hours"] / count, banana_kg=log["banana_kg"] / count)
    return pd.concat(
        [each.assign(date=log["date"] + pd.Timedelta(hours=h)) for h in hours_after_midnight],
        ignore_index=True,
    )


def apart(log, time_format="%H:%M"):
    return log.assign(time=log["date"].dt.strftime(time_format), date=log["date"].dt.date)


NIGHTS = tows([19, 22, 24, 27])
NETS = parts("Net", {"port": 0.25, "starboard": 0.75})
SPECIES = parts("Species", {"Banana": 1, "squid": 0.5})
OLD = LOG.head(20).assign(banana_kg=7.0)
TRIPS = LOG.assign(**{"Days at sea": np.tile([2.5, 3, 6], 20)})
DECLARED = {
    "nets": (NETS, {"split_by": "net"}, "split_by: Net"),
    "nets with numbers of their own": (
        NETS.assign(shot=range(120)),
        {"split_by": "net"},
        "split_by: Net",
    ),
    "nets of several tows": (
        parts("Boom", {"p": 0.25, "s": 0.75}, tows([6, 12])).assign(shot=range(240)),
        {"split_by": "Boom"},
        "set split_by",
    ),
    "species": (SPECIES, {"where": {"species": "BANANA"}}, "where: {Species: "),
    "species that are summed": (
        parts("SPECIES_CODE", {"28711050": 0.5, "28711045": 0.5, "1": 3}),
        {"where": {"SPECIES_CODE": [28711050, 28711045]}},
        "where: {SPECIES_CODE: ",
    ),
    "numbered versions": (
        pd.concat([LOG.assign(Revision=10), OLD.assign(Revision=9)]),
        {"version": "revision"},
        "version: Revision",
    ),
    "dated versions": (
        pd.concat([OLD.assign(Amended=""), LOG.assign(Amended="23/01/2001")]),
        {"version": "amended"},
        "version: Amended",
    ),
    "withdrawn records": (
        pd.concat([LOG.assign(Status="ok"), OLD.assign(Status="Superseded")]),
        {"unless": {"status": "superseded"}},
        "unless: {Status: [SUPERSEDED]}",
    ),
    "records with a flag": (
        pd.concat([LOG.assign(**{"Void?": "N"}), OLD.assign(**{"Void?": "Y"})]),
        {"unless": {"Void?": "Y"}},
        'unless: {"Void?": ["Y"]}',
    ),
    "versions in words": (
        pd.concat([OLD.assign(Version="Original"), LOG.assign(Version="Amended")]),
        {"version": "version"},
        "version: Version",
    ),
    "days of steaming": (
        pd.concat([LOG, tows([24], OLD).assign(Activity="Steaming", banana_kg=0)]),
        {"unless": {"activity": "steaming"}},
        "unless: {Activity: [STEAMING]}",
    ),
    "nights with times as numbers": (
        apart(NIGHTS, "%H%M").astype({"time": int}),
        {"day_starts_at": 12},
        "day_starts_at: 12",
    ),
    "nights": (NIGHTS, {"day_starts_at": 12}, "day_starts_at: 12"),
    "nights of one shot on each date": (tows([22, 26]), {"day_starts_at": 12}, "day_starts_at: 12"),
    "nights with the time apart": (apart(NIGHTS), {"day_starts_at": 12}, "day_starts_at: 12"),
    "a column of units": (
        LOG.assign(unit="t", banana_kg=LOG["banana_kg"] / 1000),
        {"mass_unit": "t"},
        "mass_unit",
    ),
}


@pytest.mark.parametrize("name", DECLARED)
def test_rows_are_noticed_and_their_setting_gives_the_same_boat_days(name, clean, tmp_path):
    log, settings, remedy = DECLARED[name]
    assert remedy in cautions(ingest(tmp_path, log))
    tables = ingest(tmp_path, log, **settings)
    assert_same(tables, clean)
    assert not cautions(tables)


@pytest.mark.parametrize(
    ("log", "settings"),
    [
        (NETS.assign(hours=NETS["hours"].where(NETS["Net"] == "port")), {"split_by": "net"}),
        ({"a.csv": NETS, "b.csv": NETS}, {"split_by": "net"}),
        (
            SPECIES.assign(banana_kg=SPECIES["banana_kg"].where(SPECIES["Species"] == "Banana")),
            {"where": {"species": "banana"}},
        ),
        (apart(tows([-2.5, 0, 3, 6])), {"add_hours": 9.5}),
        (apart(NIGHTS, "%I:%M %p"), {"day_starts_at": 12}),
        (LOG.assign(hours=60 * LOG["hours"]), {"hours_unit": "minutes"}),
        (
            LOG.assign(Port=[None, 50] * 30, banana_kg=LOG["banana_kg"] - [0, 50] * 30),
            {"columns": {"banana_kg": ["Port", "banana_kg"]}},
        ),
        (  # each vessel numbers its own forms, and only some are amended
            pd.concat([LOG.assign(v=1), LOG.head(3).assign(v=2)]).assign(
                form=LOG.groupby("vessel").cumcount()
            ),
            {"version": "v", "record": "form"},
        ),
        (tows([12, 18, 24, 30]), {"day_starts_at": 12}),
        (LOG.replace({"vessel": {"12": "N 12"}}), {"vessel_codes": {"n12": "12"}}),
        (
            pd.concat([LOG.assign(id=range(60), v=2), OLD.assign(id=range(20), v=1, vessel="X")]),
            {"version": "v", "record": "id"},
        ),
        # Sound logbooks, with columns that only look as if they told of something else.
        (LOG.assign(target_species=["a", "b"] * 30, status=["sent", "checked"] * 30), {}),
        (LOG.assign(days=1, net=["twin", "quad"] * 30, unit="KG"), {}),
        (
            LOG.assign(
                days_in_freezer=3, Unit=["U12", "U13"] * 30, bycatch_species=list("ab") * 30
            ),
            {},
        ),
        (TRIPS, {"ignored": "days at sea"}),
        (tows([7, 10, 13, 16]), {}),
    ],
)
def test_other_ways_to_keep_the_same_boat_days(log, settings, clean, tmp_path):
    tables = ingest(tmp_path, log, **settings)
    assert_same(tables, clean)
    assert not cautions(tables)


def test_a_daily_logbook_may_give_the_length_of_its_trip(tmp_path):
    log = LOG.assign(vessel="A", date=pd.date_range("1998-01-01", periods=60), trip_days=20)
    assert not cautions(ingest(tmp_path, log))


def test_dates_with_no_time_are_not_moved(clean, tmp_path):
    tables = ingest(tmp_path, LOG, add_hours=-4)
    assert_same(tables, clean)
    assert "add_hours does not move them" in cautions(tables)
    with pytest.raises(RefusedInputs, match="day_starts_at needs the time"):
        ingest(tmp_path, LOG, day_starts_at=12)


SAILED = TRIPS["date"] - pd.to_timedelta(TRIPS["Days at sea"], "D")


@pytest.mark.parametrize(
    ("log", "settings"),
    [
        (TRIPS, {"columns": {"days": "Days at sea"}}),
        (
            LOG.assign(days=24 * TRIPS["Days at sea"]),
            {"rows": "trips", "trip_unit": "hours"},
        ),
        (
            LOG.assign(
                date=LOG["date"] + pd.Timedelta(hours=5), Left=SAILED + pd.Timedelta(hours=5)
            ),
            {"columns": {"sailed": "Left"}},
        ),
        (
            parts("area", {"a": 0.25, "b": 0.75}, TRIPS),
            {"columns": {"days": "Days at sea"}, "split_by": "area"},
        ),
    ],
)
def test_a_trip_counts_as_its_days(log, settings, tmp_path):
    tables = ingest(tmp_path, log.assign(hours=50), **settings)
    trips = tables["logbook"]
    assert list(trips["effort.days"]) == list(TRIPS["Days at sea"])
    assert list(trips["catch_kg"]) == list(TRIPS["banana_kg"])
    assert set(trips["hours"]) == {50}
    assert not cautions(tables)


def test_a_trip_between_two_dates_has_both(tmp_path):
    log = LOG.assign(Departed=LOG["date"] - pd.Timedelta(days=3))
    assert "columns: {sailed: Departed}" in cautions(ingest(tmp_path, log))
    trips = ingest(tmp_path, log, columns={"sailed": "Departed"})["logbook"]
    assert set(trips["effort.days"]) == {4}


def test_two_trips_of_one_date_stay_two(tmp_path):
    log = pd.concat([tows([1]).assign(days=3), tows([23], LOG.head(1)).assign(days=0.5)])
    trips = ingest(tmp_path, log, rows="trips")["logbook"]
    assert list(trips["effort.days"]) == [3, 0.5, *[3] * 59]


def test_each_area_of_a_trip_may_have_effort_of_its_own(tmp_path):
    second = np.tile([1.0, 2.0, 4.0], 20)
    areas = [LOG.assign(area="a", days=2, hours=20), LOG.assign(area="b", days=second, hours=30)]
    log = parts("species", {"banana": 1, "squid": 2}, pd.concat(areas))
    trips = ingest(tmp_path, log, rows="trips", split_by="area", where={"species": "banana"})
    assert list(trips["logbook"]["effort.days"]) == list(2 + second)
    assert set(trips["logbook"]["hours"][second > 1]) == {50}


def test_a_row_may_count_its_boats(tmp_path):
    log = LOG.assign(**{"No. of boats": np.tile([1, 40], 30)})
    assert 'columns: {boats: "No. of boats"}' in cautions(ingest(tmp_path, log))
    tables = ingest(tmp_path, log, columns={"boats": "No. of boats"})
    assert tables["logbook"]["effort.days"].sum() == 30 * 41
    assert "overlap" not in cautions(tables)


def test_a_tow_that_an_amended_form_lacks_is_noticed(clean, tmp_path):
    first = tows([6, 12]).assign(shot=np.repeat([1, 2], 60), form=np.tile(range(60), 2), v=1)
    extra = tows([18], LOG.head(1)).assign(shot=3, form=0, v=1)
    log = pd.concat([first, extra, first[first["form"] == 0].assign(v=2)])
    assert "set record" in cautions(ingest(tmp_path, log, version="v"))
    assert_same(ingest(tmp_path, log, version="v", record="form"), clean)
    with pytest.raises(RefusedInputs, match="its number is used again"):
        ingest(tmp_path, log, version="v", record="shot")


@pytest.mark.parametrize("name", ["days", "effort_days", "boats"])
def test_a_covariate_is_never_taken_for_the_length_of_a_trip(name, tmp_path):
    tables = ingest(tmp_path, LOG.assign(own=3), covariates={name: "number"}, columns={name: "own"})
    assert set(tables["logbook"][name]) == {3}
    assert days_of(tables["logbook"]).sum() == 60


def test_trips_are_noticed(tmp_path):
    assert "rows: trips and columns: {days: Days at sea}" in cautions(ingest(tmp_path, TRIPS))
    assert "set rows: trips" in cautions(ingest(tmp_path, LOG.assign(hours=70)))


def test_a_file_of_days_may_stand_beside_one_of_trips(tmp_path):
    ingest(tmp_path, {"days.csv": LOG[:30], "trips.csv": LOG[30:].assign(days=3)})
    files = ["days.csv", {"path": "trips.csv", "rows": "trips"}]
    days = ingest(tmp_path, {}, files=files)["logbook"]["effort.days"]
    assert list(days) == [1] * 30 + [3] * 30


def test_a_trips_days_are_never_summed_twice_without_a_word(tmp_path):
    log = parts("area", {"a": 0.25, "b": 0.75}, LOG.assign(days=3))
    with pytest.raises(RefusedInputs, match="set split_by"):
        ingest(tmp_path, log, rows="trips")
    assert "overlap" in cautions(ingest(tmp_path, log.assign(shot=range(120)), rows="trips"))
    assert "trip_unit" in cautions(ingest(tmp_path, LOG.assign(days=72), rows="trips"))


def test_a_day_with_none_of_the_species_is_the_users_to_decide(tmp_path):
    log, where = SPECIES.drop(range(5)), {"species": "banana"}
    unsaid = ingest(tmp_path, log, where=where)
    assert "unmatched_days: zero_catch" in cautions(unsaid)
    assert len(unsaid["logbook"]) == 55
    counted = ingest(tmp_path, log, where=where, unmatched_days="zero_catch")["logbook"]
    assert list(counted["catch_kg"]) == [0] * 5 + list(LOG["banana_kg"][5:])
    assert list(counted["hours"]) == list(LOG["hours"])


@pytest.mark.parametrize("chosen", [{"vessel": 7}, {"year": 1999}, {"date": "1998-03..1998-06-15"}])
def test_part_of_a_file_may_have_its_own_unit(chosen, clean, tmp_path):
    own = {
        "vessel": LOG["vessel"] == "007",
        "year": LOG["date"].dt.year == 1999,
        "date": LOG["date"].between("1998-03-01", "1998-06-15"),
    }[next(iter(chosen))]
    log = LOG.assign(banana_kg=LOG["banana_kg"].mask(own, LOG["banana_kg"] / 1000))
    files = [
        {"path": "logbook.csv", "unless": chosen},
        {"path": "logbook.csv", "where": chosen, "mass_unit": "t"},
    ]
    assert_same(ingest(tmp_path, log, files=files), clean)


def test_a_refusal_names_the_column_that_explains_it(tmp_path):
    with pytest.raises(RefusedInputs, match=r"set where: \{Species: "):
        ingest(tmp_path, SPECIES.assign(shot=1))


@pytest.mark.parametrize(("label", "doubted"), [("Banana.", True), ("banan", True), ("bug", False)])
def test_a_label_that_only_just_misses_is_queried(label, doubted, tmp_path):
    log = pd.concat([SPECIES, LOG.head(1).assign(Species=label)])
    tables = ingest(tmp_path, log, where={"species": "banana"})
    assert ("spelt nearly" in cautions(tables)) == doubted
    assert not cautions(
        ingest(tmp_path, log, where={"species": "banana"}, unless={"species": label})
    )


def test_a_selection_that_matches_nothing_is_told(tmp_path):
    with pytest.raises(RefusedInputs, match=r'no row is left.*"Species" has "BANANA" and "SQUID"'):
        ingest(tmp_path, SPECIES, where={"species": "bannana"})
    with pytest.raises(RefusedInputs, match=r'"spp" is missing.*under inputs\.logbook\.where'):
        ingest(tmp_path, SPECIES, where={"spp": "banana"})
    tables = ingest(tmp_path, SPECIES, where={"species": ["banana", "tigre"]})
    assert "no row matches item 2 of the list under where.species" in cautions(tables)


def test_a_cancelled_or_faulty_version_does_not_bring_back_the_one_before(tmp_path):
    later = LOG.head(2).assign(v=2, status=["void", "ok"], banana_kg=["1", "?"])
    log = pd.concat([LOG.assign(v=1, status="ok"), later])
    tables = ingest(tmp_path, log, version="v", unless={"status": "void"})
    assert list(tables["logbook"]["catch_kg"]) == list(LOG["banana_kg"][2:])


@pytest.mark.parametrize(("code", "hours"), [("MIXED", 11.0), ("Unknown", np.nan)])
def test_a_code_for_many_boats_is_refused_until_it_is_declared(code, hours, tmp_path):
    boats = [LOG.head(12).assign(vessel=code, hours=hours, banana_kg=kg) for kg in (300, 400, 500)]
    log = pd.concat([LOG, *boats]).assign(shot=range(96))
    with pytest.raises(RefusedInputs, match="list the code under pooled_vessels"):
        ingest(tmp_path, log)
    days = ingest(tmp_path, log, pooled_vessels=code)["logbook"]
    assert (len(days), days["catch_kg"].sum()) == (96, log["banana_kg"].sum())


def test_one_impossible_day_keeps_its_catch_and_is_listed(tmp_path):
    log = tows([6, 12])
    log.loc[3, "hours"] = 23
    tables = ingest(tmp_path, log.assign(shot=range(120)))
    assert list(tables["rejected"]["reason"]) == ["makes a day of 29 hours"] * 2
    assert tables["logbook"]["catch_kg"].sum() == LOG["banana_kg"].sum()
    assert tables["logbook"]["hours"].isna().sum() == 1


@pytest.mark.parametrize(
    "settings", [{"record": "id"}, {"unmatched_days": "ignore"}, {"trip_unit": "hours"}]
)
def test_a_setting_that_could_do_nothing_is_refused(settings, tmp_path):
    with pytest.raises(ValidationError, match="has no use without"):
        ingest(tmp_path, LOG, **settings)


@pytest.mark.parametrize("seed", range(4))
def test_all_at_once_in_any_order_and_any_number_of_files(seed, clean, tmp_path):
    rng = np.random.default_rng(seed)
    log = tows([19, 22, 24, 27]).assign(shot=np.repeat([1, 2, 3, 4], 60), v=2)
    log["banana_kg"] *= np.repeat([0.25, 0.5, 1, 2.25], 60)
    log = parts("Species", {"banana": 1, "squid": 0.3}, parts("Net", {"p": 0.5, "s": 0.5}, log))
    log = log[(log["Species"] == "banana") | (rng.random(len(log)) < 0.5)]
    log = pd.concat([log, log.sample(50, random_state=seed).assign(v=1, banana_kg=1)])
    log = apart(log.assign(date=log["date"] - pd.Timedelta(hours=10))).sample(
        frac=1, random_state=seed
    )
    files = {f"{i}.csv": log.iloc[i :: seed + 1] for i in range(seed + 1)}
    settings = {"where": {"species": "banana"}, "split_by": "net", "version": "v"}
    tables = ingest(tmp_path, files, add_hours=10, day_starts_at=12, **settings)
    assert_same(tables, clean)
    assert not cautions(tables)
    assert tables["rejected"].empty
