"""What a parquet file says about its columns is honoured or reported."""

import datetime
import decimal
import io
import struct
import uuid

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from prawnstock.errors import InputError
from prawnstock.inputs.fields import YEAR, Field, extra
from support.files import clean_logbook, ingest
from support.typed_files import DAYS, FIELDS, assert_days, read

DURATIONS = pd.to_timedelta(DAYS["hours"], "h")
# 01:00 on each day in Darwin, which is 15:30 on the day before in UTC.
NIGHTS = (DAYS["date"] + pd.Timedelta(hours=1)).dt.tz_localize("Australia/Darwin")
OLD_TIMES = {"use_deprecated_int96_timestamps": True}


def parquet(metadata=None, options=None, **columns):
    columns = {name: pa.array(own) for name, own in (dict(DAYS.items()) | columns).items()}
    fields = [pa.field(n, c.type, metadata=(metadata or {}).get(n)) for n, c in columns.items()]
    table = pa.table(list(columns.values()), pa.schema(fields))
    pq.write_table(table, data := io.BytesIO(), **options or {})
    return data.getvalue()


def days_of_month(records):
    return list(records.rows["date"].dt.day)


TYPES = {
    "single precision": {name: DAYS[name].astype("f4") for name in ("latitude", "longitude")},
    "half precision": {"latitude": DAYS["latitude"].to_numpy("f2")},
    "decimals": {"catch_kg": [decimal.Decimal(f"{kg:.10f}") for kg in DAYS["catch_kg"]]},
    "date64": {"date": pa.array(DAYS["date"].dt.date, pa.date64())},
    "nanoseconds": {"date": DAYS["date"].astype("M8[ns]")},
    "midnights in UTC": {"date": DAYS["date"].dt.tz_localize("UTC")},
    "durations": {"hours": DURATIONS},
    "clock times": {"hours": (DAYS["date"] + DURATIONS).dt.time},
    "intervals": {
        "hours": pa.array(
            [struct.pack("<III", 0, 0, int(h * 3_600_000)) for h in DAYS["hours"]], pa.binary(12)
        )
    },
    "dictionaries": {name: pa.array(DAYS[name]).dictionary_encode() for name in DAYS},
    "bytes": {"vessel": pa.array([b"ANNE\0", b"ANNE\0", b"BETH\0", b"BETH\0"], pa.binary(5))},
    "unread lists and nulls": {"crew": [["a"], [], None, ["b"]], "remark": [None] * 4},
}


@pytest.mark.parametrize("columns", TYPES.values(), ids=TYPES)
def test_each_type_is_read_as_it_was_meant(columns):
    assert_days(read(parquet(**columns)))


@pytest.mark.parametrize(
    ("codes", "first"),
    [
        ([12345678901.0] * 4, "12345678901"),
        (["ÉLAN".encode("cp1252")] * 4, "ÉLAN"),
        (pa.array([bytes(16)] * 4, pa.uuid()), str(uuid.UUID(int=0))),
    ],
)
def test_a_code_keeps_its_spelling(codes, first):
    assert read(parquet(vessel=codes)).rows["vessel"][0] == first


def test_nulls_are_missing_in_any_type():
    for hours in (
        [None] * 4,
        [np.nan] * 4,
        pa.nulls(4, pa.duration("s")),
        pa.nulls(4, "time32[s]"),
    ):
        records = read(parquet(hours=hours))
        assert records.rows["hours"].isna().all()
        assert records.faults.empty


@pytest.mark.parametrize(
    ("zone", "options"),
    [("UTC", {}), ("+00:00", {}), ("Australia/Darwin", OLD_TIMES | {"store_schema": False})],
)
def test_instants_in_utc_raise_the_caution_that_text_does(zone, options):
    data = parquet(None, options, date=NIGHTS.dt.tz_convert(zone))
    text = DAYS.assign(date=NIGHTS.dt.tz_convert("UTC").dt.strftime("%Y-%m-%dT%H:%M:%SZ"))
    (caution,) = read(data).cautions
    assert [caution] == read(text.to_csv(index=False).encode()).cautions
    assert days_of_month(read(data)) == [31, 1, 1, 2]
    assert days_of_month(read(data, add_hours=9.5)) == [1, 2, 2, 3]
    assert not read(data, add_hours=9.5).cautions


@pytest.mark.parametrize("options", [{}, OLD_TIMES])
def test_a_named_zone_gives_local_dates_and_needs_no_shift(options):
    data = parquet(None, options, date=NIGHTS)
    assert (days_of_month(read(data)), read(data).cautions) == ([1, 2, 2, 3], [])
    assert "moves them again" in read(data, add_hours=9.5).cautions[0]


def test_a_far_date_in_the_old_type_does_not_wrap_round():
    dates = [*DAYS["date"][:3], datetime.datetime(2604, 1, 1)]  # 584 years from 2019
    assert list(read(parquet(None, OLD_TIMES, date=dates)).faults["value"]) == ["2604-01-01"]


def test_members_of_a_structure_are_columns():
    data = parquet(start=DAYS[["latitude"]].to_dict("records"), latitude=[0] * 4)
    assert_days(read(data, columns={"latitude": "start.latitude"}))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ({"catch_kg": [[1, 2]] * 4}, 'column "catch_kg": each row holds a list'),
        ({"vessel": [b"\x01\x81"] * 4}, "bytes that are not text"),
        ({"Hours": [1] * 4}, 'two columns are called "hours"'),
        ({"metadata": {"catch_kg": {"units": "tonnes"}}}, "Set mass_unit to t"),
        ({"metadata": {"catch_kg": {"scale_factor": "0.1"}}}, "packed"),
        ({"metadata": {"hours": {"_FillValue": "12"}}}, "List it under missing"),
        ({"metadata": {"date": {"units": "days since 1970"}}, "date": [18109] * 4}, "as dates"),
    ],
)
def test_a_column_that_would_be_misread_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        read(parquet(**content))


def test_metadata_that_agree_raise_nothing():
    said = {
        "catch_kg": {"unit": "kg", "scale_factor": "1.0", "_FillValue": "-999"},
        "latitude": {"units": "degrees_north", "_FillValue": "NaN"},
        "hours": {"units": "h"},
    }
    assert_days(read(parquet(said)))


@pytest.mark.parametrize(
    ("content", "caution"),
    [
        ({"metadata": {"hours": {"units": "minutes"}}}, "read as hours"),
        ({"metadata": {"latitude": {"units": "rad"}}}, "read as degrees"),
        ({"date": [18109] * 4}, "count days from 1970"),
    ],
)
def test_a_doubtful_unit_is_a_caution(content, caution):
    assert caution in read(parquet(**content)).cautions[0]


def test_a_repeated_name_matters_only_if_it_is_read():
    table = pq.read_table(io.BytesIO(parquet(x=[1] * 4))).append_column("x", [["a"] * 4])
    pq.write_table(table, data := io.BytesIO())
    assert_days(read(data.getvalue()))


@pytest.mark.parametrize(
    "years",
    [
        pd.RangeIndex(1990, 1993, name="year"),
        pd.Index([1990.0, 1991.0, 1992.0], name="year"),
        pd.period_range("1990", periods=3, freq="Y", name="year"),
    ],
)
def test_the_index_of_a_pandas_table_is_a_column(years):
    data = pd.DataFrame({"catch_kg": [1, 2, 3]}, years).to_parquet()
    assert list(read(data, [YEAR, Field("catch_kg", "kg")]).rows["year"]) == [1990, 1991, 1992]


def test_daily_periods_are_dates_even_before_pandas_has_told_arrow_of_them():
    assert_days(read(DAYS.assign(date=DAYS["date"].dt.to_period("D")).to_parquet()))
    kind = {"ARROW:extension:name": "pandas.period", "ARROW:extension:metadata": '{"freq": "D"}'}
    known = pq.read_schema(io.BytesIO(parquet({"date": kind}, date=[1] * 4))).field("date").type
    pa.unregister_extension_type("pandas.period")
    try:
        assert_days(read(parquet({"date": kind}, date=[18109, 18110, 18110, 18111])))
    finally:
        pa.register_extension_type(known)


def test_folders_of_a_partitioned_table_are_columns(tmp_path):
    log = clean_logbook(20)
    log.to_parquet(tmp_path / "log", partition_cols=["vessel"])
    parted = ingest(tmp_path, {}, files=["log/*/*.parquet"])["logbook"]
    pd.testing.assert_frame_equal(parted, ingest(tmp_path, log)["logbook"])
    fields = [*FIELDS, extra("gear", "text")]
    records = read(parquet(), fields, path="vessel=X/gear=__HIVE_DEFAULT_PARTITION__/0.parquet")
    assert_days(records)
    assert records.rows["gear"].isna().all()


def test_a_page_that_fails_its_checksum_is_refused():
    data = parquet(None, {"write_page_checksum": True, "compression": "none"})
    with pytest.raises(InputError, match="damaged"):
        read(data.replace(struct.pack("<d", 290), struct.pack("<d", 920)))
