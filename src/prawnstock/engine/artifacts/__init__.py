"""Parquet files that carry their schema version, content digest and provenance."""

from prawnstock.engine.artifacts.parquet import (
    read_artifact,
    read_record,
    table_digest,
    write_artifact,
)

__all__ = ["read_artifact", "read_record", "table_digest", "write_artifact"]
