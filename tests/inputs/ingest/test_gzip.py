"""A gzip file may be several that were joined."""

import gzip
import random

import pytest

from prawnstock.engine.settings.files import InputFile
from prawnstock.errors import InputError
from prawnstock.inputs.fields import Spec
from prawnstock.inputs.ingest.gzipped import gunzip
from prawnstock.inputs.ingest.header import Wanted
from prawnstock.inputs.ingest.preview import Preview
from prawnstock.inputs.settings import Limits
from support.typed_files import DAYS, FIELDS, assert_days, read

WHOLE, FIRST, SECOND = (t.to_csv(index=False).encode() for t in (DAYS, DAYS[:2], DAYS[2:]))


def joined(*members):
    return b"".join(map(gzip.compress, members))


@pytest.mark.parametrize(
    "data",
    [
        joined(WHOLE[:20], WHOLE[20:75], WHOLE[75:], b"") + bytes(9),
        joined(FIRST, SECOND),
        joined(FIRST.rstrip(), b"\xef\xbb\xbf" + SECOND),
    ],
    ids=["cut anywhere", "two tables", "no line ending"],
)
def test_every_member_is_read(data):
    assert_days(read(data))


@pytest.mark.parametrize(
    "members",
    [
        [FIRST, SECOND.replace(b"hours,catch_kg", b"catch_kg,hours")],
        [DAYS[:2].to_parquet(), DAYS[2:].to_parquet()],
    ],
    ids=["other columns", "parquet"],
)
def test_members_that_are_not_one_table_are_refused(members):
    with pytest.raises(InputError, match="several files that were joined"):
        read(joined(*members))


def test_a_preview_does_not_take_a_row_of_words_for_a_second_header(tmp_path):
    lines = DAYS.assign(port="Darwin").to_csv(index=False).encode().splitlines(keepends=True)
    (tmp_path / "log.gz").write_bytes(joined(b"".join(lines[:3]), b"".join(lines[3:])))
    assert Preview(InputFile(path=str(tmp_path / "log.gz"))).rows == 4


def test_long_members_unpack_to_what_was_packed():
    members = [WHOLE + b"1" * 3_000_000, random.Random(0).randbytes(200_000)]
    wanted = Wanted(Spec("days", FIELDS), InputFile(path="log"))
    assert gunzip(joined(*members), "log", wanted, Limits()) == b"".join(members)


def test_a_later_member_that_is_cut_short_is_refused():
    with pytest.raises(InputError, match="truncated"):
        read(joined(FIRST, SECOND)[:-5])
