"""The parts of a workbook, found by their relationships and not by their usual paths."""

import posixpath
import zipfile
from functools import cached_property
from typing import IO, NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, parse

import numpy as np
import pyarrow as pa

from prawnstock.inputs.ingest.xlsx.markup import (
    Area,
    Stream,
    is_set,
    is_struck,
    namespace,
    rich_text,
)
from prawnstock.inputs.ingest.xlsx.number_formats import Look, built_in, looks_of

_USUAL_PARTS = {
    "officeDocument": "xl/workbook.xml",
    "styles": "xl/styles.xml",
    "sharedStrings": "xl/sharedStrings.xml",
}


class Tab(NamedTuple):
    """A sheet of cells, as against a chart."""

    name: str
    part: str
    hidden: bool


class Style(NamedTuple):
    positive: Look = Look()
    negative: Look = Look()
    struck: bool = False


class Package:
    """A zip archive of XML parts, whose names match in any case."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {_key(name): name for name in archive.namelist()}

    def open(self, part: str) -> IO[bytes]:
        if _key(part) not in self._names:
            raise ValueError(f"it lacks the part {part}")
        return self._archive.open(self._names[_key(part)])

    def root(self, part: str) -> Element:
        return parse(self.open(part)).getroot()

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that this one refers to, by the reference's id."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.join(folder, link.get("Target", "").replace("\\", "/")),
            )
            for link in (self.root(listing) if _key(listing) in self._names else ())
        }

    def linked(self, part: str, kind: str) -> list[str]:
        parts = [path for its_kind, path in self.links(part).values() if its_kind == kind]
        parts += [_USUAL_PARTS[kind]] if kind in _USUAL_PARTS else []
        return [path for path in parts if _key(path) in self._names]


class Book:
    """What a workbook's sheets share."""

    def __init__(self, package: Package, part: str) -> None:
        self.package, self._part = package, part
        root, links = package.root(part), package.links(part)
        self.tabs = []
        for sheet in root.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            kind, path = links.get(link, ("", ""))
            if kind == "worksheet":
                hidden = sheet.get("state", "visible") != "visible"
                self.tabs.append(Tab(sheet.get("name", ""), path, hidden))
        self.from_1904 = is_set(root.find("{*}workbookPr"), "date1904")
        calculation = root.find("{*}calcPr")
        self.manual = calculation is not None and calculation.get("calcMode") == "manual"
        self.uncalculated = (
            is_set(calculation, "fullCalcOnLoad")
            or not is_set(calculation, "calcCompleted", True)
            or (self.manual and not is_set(calculation, "calcOnSave", True))
        )

    @cached_property
    def strings(self) -> tuple[pa.Array, np.ndarray]:
        """The shared strings, and which are struck through."""
        texts, struck = [pa.array([], pa.large_string())], []
        for part in self.package.linked(self._part, "sharedStrings")[:1]:
            for batch in Stream(self.package.open(part), "{*}sst"):
                space = namespace(batch)
                items = [rich_text(item, space) for item in batch.findall(space + "si")]
                texts.append(pa.array([text for text, _ in items], pa.large_string()))
                struck += [strike for _, strike in items]
        return pa.concat_arrays(texts), np.array(struck, bool)

    @cached_property
    def _styles(self) -> list[Style]:
        parts = self.package.linked(self._part, "styles")
        root = self.package.root(parts[0]) if parts else Element("styleSheet")
        formats = root.iterfind("{*}numFmts/{*}numFmt")
        codes = {int(f.get("numFmtId", 0)): f.get("formatCode", "") for f in formats}
        struck = {i for i, font in enumerate(root.iterfind("{*}fonts/{*}font")) if is_struck(font)}
        styles = [
            (int(style.get("numFmtId", 0)), int(style.get("fontId", 0)))
            for style in root.iterfind("{*}cellXfs/{*}xf")
        ]
        looks = {n: looks_of(codes.get(n) or built_in(n)) for n in {n for n, _ in styles}}
        return [Style(*looks[number], font in struck) for number, font in styles]

    def style(self, number: int) -> Style:
        return self._styles[number] if 0 <= number < len(self._styles) else Style()

    def totals(self, tab: Tab) -> list[Area]:
        """The totals rows of a sheet's tables."""
        areas = []
        for table in map(self.package.root, self.package.linked(tab.part, "table")):
            if rows := int(table.get("totalsRowCount", 0)):
                area = Area.of(table.get("ref", ""))
                areas.append(area._replace(top=area.bottom - rows + 1))
        return areas


def _key(part: str) -> str:
    return posixpath.normpath(unquote(part).replace("\\", "/")).lstrip("/").lower()
