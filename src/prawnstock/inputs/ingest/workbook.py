"""A sheet of a workbook."""

import io
import zipfile
import zlib
from xml.etree.ElementTree import ParseError

import pyarrow as pa
from python_calamine import CalamineError

from prawnstock.engine.settings.files import InputFile
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.header import Cells, Wanted
from prawnstock.inputs.ingest.other_workbooks import read_ods, read_xlsb
from prawnstock.inputs.ingest.remarks import Remarks
from prawnstock.inputs.ingest.sheets import choose_sheet, empty_sheet
from prawnstock.inputs.ingest.sizes import require_few_cells, require_small_content
from prawnstock.inputs.ingest.xlsx.book import Book, Package
from prawnstock.inputs.ingest.xlsx.heading import Heading
from prawnstock.inputs.ingest.xlsx.sheet import SheetReader
from prawnstock.inputs.ingest.xlsx.table import read_table
from prawnstock.inputs.ingest.xlsx.values import Values
from prawnstock.inputs.settings import Limits

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    ParseError,
    CalamineError,
    pa.ArrowException,
    NotImplementedError,
    RuntimeError,
    ValueError,
    LookupError,
    OverflowError,
)


def read_workbook(data: bytes, file: InputFile, wanted: Wanted, limits: Limits) -> Cells:
    """The wanted columns of one sheet. A line is the sheet's row number."""
    remarks = Remarks(file)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(item.file_size for item in archive.infolist())
            require_small_content(size, file.path, limits)
            if "content.xml" in archive.namelist():
                return read_ods(data, archive, wanted, remarks, limits)
            package = Package(archive)
            parts = package.linked("", "officeDocument")
            if not parts:
                raise ValueError("it holds no workbook")
            if parts[0].endswith(".bin"):
                return read_xlsb(data, archive, wanted, remarks, limits)
            return _read_xlsx(Book(package, parts[0]), wanted, remarks, limits)
    except _DAMAGE as error:
        raise InputError(
            f"{file.path}: this is not a readable xlsx workbook ({error}). If it is truncated or "
            "damaged, export it again; if it is a zip archive, unpack it."
        ) from None


def _read_xlsx(book: Book, wanted: Wanted, remarks: Remarks, limits: Limits) -> Cells:
    path, tabs = remarks.file.path, {tab.name: tab for tab in book.tabs}

    def score(name: str) -> int | None:
        cells = SheetReader(book, tabs[name]).start()
        if cells is None:
            return None
        return Heading(cells, [], Values(book, limits), wanted, remarks).score

    name = choose_sheet({tab.name: tab.hidden for tab in book.tabs}, score, remarks)
    sheet = SheetReader(book, tabs[name]).whole(lambda n: require_few_cells(n, path, limits))
    if sheet.cells.empty:
        raise empty_sheet(path, name)
    return read_table(book, sheet, wanted, remarks, limits)
