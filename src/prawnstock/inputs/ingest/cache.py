"""Keep each file's parsed rows, so that a new or corrected file is the only one parsed again."""

import hashlib
import json
from pathlib import Path

import pandas as pd
import pyarrow as pa

from prawnstock.engine.atomic import replacing
from prawnstock.engine.settings.files import InputFile
from prawnstock.inputs.fields import Spec
from prawnstock.inputs.ingest.reader import Records, read_file
from prawnstock.inputs.settings import Limits


class FileCache:
    """An entry is named by everything that its rows depend on, and by its own checksum."""

    def __init__(self, folder: Path, code: str) -> None:
        self._folder, self._code = folder, code
        self._used: set[Path] = set()
        self.parsed: list[str] = []
        """The files that had no entry."""

    def read(self, data: bytes, spec: Spec, file: InputFile, limits: Limits) -> Records:
        """As `read_file`."""
        key = hashlib.sha256(data)
        key.update(repr((spec, file, limits, self._code)).encode())
        for entry in self._folder.glob(f"{key.hexdigest()[:32]}.*.arrow"):
            content = entry.read_bytes()
            if entry.name.split(".")[1] == _checksum(content):
                self._used.add(entry)
                return _unpack(content, file)
        records = read_file(data, spec, file, limits)
        self.parsed.append(file.path)
        content = _pack(records)
        entry = self._folder / f"{key.hexdigest()[:32]}.{_checksum(content)}.arrow"
        with replacing(entry) as draft:
            draft.write_bytes(content)
        self._used.add(entry)
        return records

    def prune(self) -> None:
        """Delete the entries of files that are no longer read."""
        for entry in set(self._folder.glob("*.arrow")) - self._used:
            entry.unlink()


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _pack(records: Records) -> bytes:
    rest = {name: value for name, value in vars(records).items() if name not in ("file", "rows")}
    rest["faults"] = records.faults.to_dict("list")
    table = pa.Table.from_pandas(records.rows, preserve_index=False)
    table = table.replace_schema_metadata({"records": json.dumps(rest)})
    sink = pa.BufferOutputStream()
    with pa.ipc.new_file(
        sink, table.schema, options=pa.ipc.IpcWriteOptions(compression="lz4")
    ) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()


def _unpack(content: bytes, file: InputFile) -> Records:
    table = pa.ipc.open_file(content).read_all()
    rest = json.loads(table.schema.metadata[b"records"])
    rows = table.to_pandas()
    for name, column in rows.select_dtypes("category").items():
        rows[name] = column.cat.set_categories(column.cat.categories.astype("str"))
    return Records(file, rows, **rest | {"faults": pd.DataFrame(rest["faults"])})
