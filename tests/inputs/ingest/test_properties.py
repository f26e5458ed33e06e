"""Seeded properties of the parsers and the ledger."""

import contextlib
import datetime
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from prawnstock.inputs.ingest.column import tidy
from prawnstock.inputs.ingest.dates import UndecidedDates, parse_dates
from prawnstock.inputs.ingest.numbers import decimal_evidence, parse_number
from prawnstock.inputs.ingest.positions import parse_angle
from support.files import assert_same, clean_logbook, ingest

DATES = st.lists(
    st.dates(datetime.date(1970, 1, 1), datetime.date(2030, 12, 31)),
    min_size=1,
    max_size=12,
    unique=True,
)
PATTERNS = [
    "%Y-%m-%d",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d.%m.%y",
    "%m/%d/%y",
    "%d-%b-%y",
    "%d %B %Y",
    "%b %d, %Y",
    "%Y%m%d",
]


@settings(max_examples=500)
@given(DATES, st.sampled_from(PATTERNS), st.sampled_from(["", " 00:00", " 23:59:59", " 11:30 PM"]))
def test_dates_are_read_rightly_or_not_at_all(dates, pattern, time):
    texts = [date.strftime(pattern) + time for date in dates]
    try:
        read = parse_dates(texts, np.ones(len(texts), int), "auto", 1960).moments
    except UndecidedDates:
        assert "%y" in pattern or all(date.day <= 12 for date in dates)
    else:
        assert read.astype("datetime64[D]").tolist() == dates


@given(DATES)
def test_a_stated_order_always_decides(dates):
    for order, pattern in [
        ("day_first", "%d/%m/%y"),
        ("month_first", "%m/%d/%y"),
        ("year_first", "%y/%m/%d"),
    ]:
        read = parse_dates(
            [date.strftime(pattern) for date in dates], np.ones(len(dates), int), order, 1960
        )
        assert read.moments.astype("datetime64[D]").tolist() == dates


@given(
    st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=6),
    st.integers(0, 4),
    st.sampled_from(
        [(".", ""), (".", ","), (".", " "), (".", "'"), (",", ""), (",", "."), (",", " ")]
    ),
)
def test_numbers_round_trip_and_never_suggest_the_wrong_mark(wholes, places, marks):
    decimal, group = marks
    values = [whole / 10**places for whole in wholes]
    texts = [
        f"{value:,.{places}f}".translate({ord(","): group, ord("."): decimal}) for value in values
    ]
    assert [parse_number(text, decimal) for text in texts] == values
    assert decimal_evidence(texts, [1] * len(texts))[0] in (decimal, None)


@given(
    st.integers(0, 89),
    st.integers(0, 5999),
    st.booleans(),
    st.sampled_from(
        ["{sign}{d} {m}", "{d}°{m}'{h}", "{h}{d} {m}", "{d}º {m}′ {h}", "{sign}{d}:{m}"]
    ),
)
def test_degrees_and_minutes_round_trip(degrees, hundredths, south, pattern):
    text = pattern.format(d=degrees, m=hundredths / 100, sign="-" * south, h="NS"[south])
    assert parse_angle(tidy(text), "latitude", False, False) == pytest.approx(
        (degrees + hundredths / 6000) * (-1) ** south
    )


@settings(max_examples=500)
@given(st.text() | st.text("0123456789 .,:/-+eE°'NSTjanmp", max_size=22))
def test_no_text_crashes_a_parser(text):
    text = tidy(text)
    assert not math.isinf(parse_number(text, "."))
    assert not math.isinf(parse_angle(text, "longitude", False, True))
    with contextlib.suppress(UndecidedDates):
        assert parse_dates([text], np.ones(1, int), "auto", 1960).moments.size == 1


LOG = clean_logbook(30)
FAULTS = {
    "duplicate": {},
    "conflict or shot": {"banana_kg": 77.7},
    "shot": {"hours": 0.1, "longitude": 129.9},
    "bad date": {"date": "never"},
    "bad catch": {"banana_kg": "lots"},
    "bad hours": {"hours": "long", "vessel": "NEW"},
    "unsigned": {"latitude": 13.0},
}


@settings(max_examples=30)
@given(
    st.lists(st.tuples(st.integers(0, 9), st.sampled_from(list(FAULTS))), max_size=12),
    st.sampled_from(["set_aside", "largest", "later_file"]),
    st.integers(1, 3),
)
def test_every_row_and_kilogram_is_kept_or_listed(tmp_path_factory, faults, policy, count):
    rows = pd.concat(
        [LOG, *(LOG.iloc[[row]].assign(**FAULTS[kind]) for row, kind in faults)]
    ).sample(frac=1, random_state=0)
    files = {f"{i}.csv": rows.iloc[i::count] for i in range(count)}
    limits = {
        "max_rejected_share": 1,
        "max_rejected_catch_share": 1,
        "max_rejected_share_of_year": 1,
        "conflicts": policy,
    }
    tables = ingest(tmp_path_factory.mktemp("ledger"), files, limits)

    # Counted here from the files and the list of faults, without the ledger's own arithmetic.
    listed = tables["rejected"].query("set_aside == 'row'")[["file", "line"]].drop_duplicates()
    lost_kg = pd.to_numeric(
        pd.Series([files[f]["banana_kg"].iloc[n - 2] for f, n in listed.to_numpy()]), "coerce"
    ).sum()
    all_kg = pd.to_numeric(rows["banana_kg"], "coerce").sum()
    assert tables["logbook"]["records"].sum() + len(listed) == len(rows)
    assert tables["logbook"]["catch_kg"].sum() + lost_kg == pytest.approx(all_kg)
    ledger = tables["ledger"].query("input == 'logbook'")[["rows", "tonnes"]]
    assert list(ledger.iloc[0]) == pytest.approx([len(rows), all_kg / 1000])
    assert list(ledger.iloc[:-1].sum()) == pytest.approx(
        [len(tables["logbook"]), (all_kg - lost_kg) / 1000]
    )

    if policy != "later_file":
        backwards = {name: table[::-1] for name, table in reversed(files.items())}
        assert_same(ingest(tmp_path_factory.mktemp("ledger"), backwards, limits), tables)
