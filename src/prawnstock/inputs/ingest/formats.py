"""Open a file of any supported format, which is told from its first bytes."""

from pathlib import Path

from prawnstock.engine.settings.files import InputFile
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.delimited import read_delimited
from prawnstock.inputs.ingest.gzipped import gunzip
from prawnstock.inputs.ingest.header import Cells, Wanted
from prawnstock.inputs.ingest.parquet import read_parquet
from prawnstock.inputs.ingest.sizes import require_small_file
from prawnstock.inputs.ingest.workbook import read_workbook
from prawnstock.inputs.settings import Limits


def read_bytes(path: str, study: Path, limits: Limits) -> bytes:
    """A file's content, if it is within the size limit."""
    try:
        require_small_file((study / path).stat().st_size, path, limits)
        return (study / path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: it cannot be read: {error.strerror}.") from None


def read_cells(data: bytes, file: InputFile, wanted: Wanted, limits: Limits) -> Cells:
    """The wanted columns, as text."""
    if data.startswith(b"\x1f\x8b"):
        data = gunzip(data, file.path, wanted, limits)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{file.path}: this is an old (xls) or password-protected workbook. Save it as xlsx."
        )
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, file, wanted, limits)
    if data.startswith(b"PARE") and data.endswith(b"PARE"):
        raise InputError(f"{file.path}: this parquet file is encrypted. Export it without that.")
    if data.startswith(b"PAR1"):
        return read_parquet(data, file, wanted, limits)
    return read_delimited(data, file, wanted, limits)
