"""Render one .qmd as HTML, PDF and docx: by Quarto if it is on the PATH, else by its engines."""

import os
import re
import shutil
import subprocess
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pypandoc
import typst

from prawnstock.errors import ReportError

SOURCE = "report.qmd"
# The ending of each file, and Quarto's name for its format.
FORMATS = {"html": "html", "pdf": "typst", "docx": "docx"}
_HALF_POINTS = re.compile(rb'(<w:sz(?:Cs)? w:val=")(\d+)')


def render(folder: Path) -> None:
    """Write report.html, report.pdf and report.docx beside the folder's report.qmd."""
    if quarto := shutil.which("quarto"):
        for to in FORMATS.values():
            _run([str(Path(quarto).absolute()), "render", SOURCE, "--to", to], folder)
    else:
        _render_with_pandoc(folder)
    if missing := [ending for ending in FORMATS if not (folder / f"report.{ending}").is_file()]:
        raise ReportError(
            f"{quarto or 'pandoc'} ran without an error, but wrote no report.{missing[0]}."
        )


def _render_with_pandoc(folder: Path) -> None:
    """The options here stand for the `format` block of report.qmd, which only Quarto reads."""
    bundled = Path(pypandoc.__file__).parent / "files"
    program = shutil.which("pandoc", path=bundled) or pypandoc.get_pandoc_path()
    pandoc = [program, SOURCE, "--from=markdown", "--standalone", "--fail-if-warnings"]
    with ThreadPoolExecutor(1) as aside:  # the PDF takes as long as the other two
        pdf = aside.submit(_make_pdf, pandoc, folder)
        _run([*pandoc, "--output=report.html", "--embed-resources", "--css=style.css"], folder)
        _run([*pandoc, "--output=report.docx"], folder)
        _shrink_type(folder / "report.docx")
        pdf.result()


def _make_pdf(pandoc: list[str], folder: Path) -> None:
    _run([*pandoc, "--output=report.typ", "--include-in-header=style.typ"], folder)
    try:
        typst.compile(
            str(folder / "report.typ"),
            output=str(folder / "report.pdf"),
            ignore_system_fonts=True,
            timestamp=0,
        )
    except (typst.TypstError, RuntimeError) as error:
        raise ReportError(f"Typst could not make the PDF: {error}") from None
    (folder / "report.typ").unlink()


def _shrink_type(path: Path) -> None:
    """At pandoc's default of 12 points, Word breaks the numbers in a wide table across lines."""
    with zipfile.ZipFile(path) as archive:
        parts = [(item, archive.read(item)) for item in archive.infolist()]
    with zipfile.ZipFile(path, "w") as archive:
        for item, content in parts:
            if item.filename == "word/styles.xml":
                content = _HALF_POINTS.sub(
                    lambda m: b"%s%d" % (m[1], min(36, int(m[2]) * 5 // 6)), content
                )
            archive.writestr(item, content)


def _run(command: list[str], folder: Path) -> None:
    # A fixed time stamp inside the docx, so that equal results give equal bytes.
    environment = {"SOURCE_DATE_EPOCH": "315532800", **os.environ}
    done = subprocess.run(
        command,
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    if done.returncode:
        raise ReportError(
            f"{Path(command[0]).name} could not render the report:\n{done.stderr.strip()}"
        )
