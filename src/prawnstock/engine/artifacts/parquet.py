"""Write and read an artifact."""

from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from pydantic import ValidationError

from prawnstock.engine.artifacts.digest import content_digest
from prawnstock.engine.artifacts.migrations import migrate
from prawnstock.engine.atomic import replacing
from prawnstock.engine.provenance import Provenance, Record
from prawnstock.engine.tables import TABLES
from prawnstock.errors import ArtifactError

FOOTER_KEY = b"prawnstock"
_REBUILD = "Run the workflow again or, for a release, restore it from a copy."


def _as_arrow(name: str, frame: pd.DataFrame) -> pa.Table:
    return pa.Table.from_pandas(TABLES[name].conform(frame), preserve_index=False).combine_chunks()


def table_digest(name: str, frame: pd.DataFrame) -> str:
    """The digest that this frame would have as an artifact."""
    return content_digest(_as_arrow(name, frame))


def write_artifact(path: Path, name: str, frame: pd.DataFrame, provenance: Provenance) -> Record:
    """Check the frame against the schema of table `name`, and store it atomically."""
    schema = TABLES[name]
    table = _as_arrow(name, frame)
    record = Record(
        **dict(provenance),
        table=name,
        schema_version=schema.version,
        digest=content_digest(table),
        rows=table.num_rows,
    )
    table = table.replace_schema_metadata({FOOTER_KEY: record.model_dump_json()})
    with replacing(path) as partial:
        pq.write_table(table, partial)
    return record


def read_record(path: Path) -> Record:
    """The footer alone."""
    try:
        return Record.model_validate_json((pq.read_schema(path).metadata or {})[FOOTER_KEY])
    except (OSError, pa.ArrowException) as error:
        raise ArtifactError(f"{path} cannot be read ({error}). {_REBUILD}") from None
    except (KeyError, ValidationError):
        raise ArtifactError(f"{path} has no prawnstock record in its footer. {_REBUILD}") from None


def read_artifact(path: Path, name: str | None = None) -> pd.DataFrame:
    """The table, if it is what its footer says it is and, where `name` is given, that table.

    An older schema version is migrated in memory; the file is never changed.
    """
    record = read_record(path)
    if name is not None and record.table != name:
        raise ArtifactError(f"{path} holds {record.table}, not {name}. {_REBUILD}")
    schema = TABLES.get(record.table)
    if schema is None:
        raise ArtifactError(
            f"{path} holds {record.table}, which a later prawnstock wrote, or a method of another "
            "package. Upgrade prawnstock, or install that package, to open it."
        )
    if record.schema_version > schema.version:
        raise ArtifactError(
            f"{path} holds version {record.schema_version} of {record.table}, which a later "
            "prawnstock wrote. Upgrade prawnstock to open it."
        )
    try:
        with pq.ParquetFile(path) as file:
            table = file.read()
    except (OSError, pa.ArrowException) as error:
        raise ArtifactError(f"{path} cannot be read ({error}). {_REBUILD}") from None
    if content_digest(table) != record.digest:
        raise ArtifactError(f"{path} was altered after it was written. {_REBUILD}")
    frame = migrate(table.to_pandas(), record.table, record.schema_version, schema.version)
    return schema.typed(frame)
