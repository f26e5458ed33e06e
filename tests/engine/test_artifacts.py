import dataclasses
import hashlib
import struct

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from prawnstock.engine.artifacts import read_artifact, read_record, write_artifact
from prawnstock.engine.artifacts.digest import content_digest
from prawnstock.engine.artifacts.migrations import MIGRATIONS
from prawnstock.engine.provenance import Provenance
from prawnstock.engine.schemas.table import Column
from prawnstock.engine.tables import TABLES
from prawnstock.errors import ArtifactError

NAME = "ingest/annual_catch"
FRAME = pd.DataFrame({"year": [2020, 2021], "catch_t": [1.5, 2.0], "all_areas_t": [None, 3.0]})
MADE = Provenance(
    rule="r",
    fishery="f",
    simulated=True,
    inputs={"a": "1"},
    files={},
    settings={"x": 1},
    code="c",
    libraries={},
)
# Names that outside programs rely on.
CONTRACT = {
    "ingest/rejected": "file line column value reason",
    "sufficiency/periods": "year period boat_days year_sufficient cpue_used",
    "power/series": "year fishing_power lower upper",
    "cpue/index": "year period catch_t boat_days nominal standardised",
    "assessment/parameters": "name estimate se",
    "assessment/trajectory": "year spawning_biomass_t lower upper",
    "advice/decision": "year status reason",
    "advice/summary": "quantity value lower upper unit level",
}


@pytest.fixture
def path(tmp_path):
    write_artifact(tmp_path / "t.parquet", NAME, FRAME, MADE)
    return tmp_path / "t.parquet"


def test_results_keep_their_promised_names(redleg):
    for name, columns in CONTRACT.items():
        assert set(columns.split()) <= set(redleg[name])
    promised = "b_mey b_msy b_lim b_current b_over_bmsy b_over_bmey "
    promised += "f_target f_multiplier tae predicted_catch"
    assert set(promised.split()) <= set(redleg["advice/summary"]["quantity"])


def test_every_table_survives_storage(redleg, tmp_path):
    for name, table in redleg.items():
        write_artifact(tmp_path / "t.parquet", name, table, MADE)
        pd.testing.assert_frame_equal(
            read_artifact(tmp_path / "t.parquet", name), table, check_exact=True
        )


def test_the_footer_has_the_provenance_and_equal_tables_have_equal_bytes(path):
    record, first = read_record(path), path.read_bytes()
    assert (record.table, record.schema_version, record.rows, record.provenance()) == (
        NAME,
        1,
        2,
        MADE,
    )
    write_artifact(path, NAME, FRAME.iloc[:, ::-1].set_axis([5, 9]), MADE)
    assert path.read_bytes() == first


def test_the_digest_is_as_documented_whatever_the_chunks():
    by_hand = b"3 rows" + b"\0n\0int64\0" + b"\x40" + struct.pack("<2q", 1, 2)
    by_hand += b"\0t\0text\0" + b"\x00" + struct.pack("<3q", 2, 0, 2) + "abé".encode()
    table = pa.table(
        {"n": pa.chunked_array([[1], [None, 2]]), "t": pa.chunked_array([["ab", ""], ["é"]])}
    )
    assert content_digest(table) == hashlib.sha256(by_hand).hexdigest()


@pytest.mark.parametrize(
    "frame",
    [
        FRAME.assign(catch_t=-1.0),
        FRAME.assign(catch_t=None),
        FRAME.assign(catch_t=float("inf")),
        FRAME.assign(year=2020),
        FRAME.assign(year=[2020.5, 2021]),
        FRAME.assign(extra=1),
        FRAME.drop(columns="year"),
    ],
)
def test_a_table_that_breaks_its_schema_is_not_written(frame, path):
    before = path.read_bytes()
    with pytest.raises(ArtifactError, match=NAME):
        write_artifact(path, NAME, frame, MADE)
    assert path.read_bytes() == before


def test_a_failed_write_leaves_the_old_file_and_nothing_else(path, monkeypatch):
    def fill_the_disk(table, where):
        where.write_bytes(b"PAR1")
        raise OSError("No space left on device")

    before = path.read_bytes()
    monkeypatch.setattr(pq, "write_table", fill_the_disk)
    with pytest.raises(OSError, match="No space"):
        write_artifact(path, NAME, FRAME, MADE)
    assert [file.read_bytes() for file in path.parent.iterdir()] == [before]


def test_an_altered_foreign_or_misplaced_table_is_refused(path):
    with pytest.raises(ArtifactError, match="not cpue/index"):
        read_artifact(path, "cpue/index")
    pq.write_table(pq.read_table(path).set_column(1, "catch_t", [[1.5, 2.1]]), path)
    with pytest.raises(ArtifactError, match="was altered"):
        read_artifact(path)
    FRAME.to_parquet(path)
    with pytest.raises(ArtifactError, match="no prawnstock record"):
        read_artifact(path)


def test_an_older_version_is_migrated_and_a_newer_one_refused(path, monkeypatch):
    old, stored = TABLES[NAME], path.read_bytes()
    with monkeypatch.context() as later:
        later.setitem(
            TABLES,
            NAME,
            dataclasses.replace(old, version=3, columns=old.columns | {"kg": Column("int")}),
        )
        later.setitem(MIGRATIONS, (NAME, 1), lambda frame: frame.assign(kg=frame["catch_t"]))
        later.setitem(MIGRATIONS, (NAME, 2), lambda frame: frame.assign(kg=frame["kg"] * 1000))
        migrated = read_artifact(path)
        assert list(migrated["kg"]) == [1500, 2000]
        assert path.read_bytes() == stored
        write_artifact(path, NAME, migrated, MADE)
    with pytest.raises(ArtifactError, match="Upgrade prawnstock"):
        read_artifact(path)


def test_every_earlier_schema_version_has_a_migration():
    assert set(MIGRATIONS) == {
        (name, v) for name, table in TABLES.items() for v in range(1, table.version)
    }
