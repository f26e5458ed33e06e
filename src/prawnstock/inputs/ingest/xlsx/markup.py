"""XML, in either of the standard's namespaces, and a little at a time."""

import re
from collections.abc import Iterator
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

# Larger blocks are slower: their elements live long enough to burden the garbage collector.
_BLOCK = 1 << 12
_ESCAPE = re.compile(r"_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")
_CELL = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,9})")


class Stream:
    """A part whose one long element is never held whole."""

    def __init__(self, part: IO[bytes], long: str) -> None:
        self._part, self._long = part, long
        builder = TreeBuilder()
        self.rest = builder.start("document", {})
        """All that has been parsed, but for the children that were handed out."""
        self._parser = XMLParser(target=builder)

    def __iter__(self) -> Iterator[Element]:
        """Copies of the long element, each with the next few of its children."""
        parent, block = None, b" "
        while block:
            block = self._part.read(_BLOCK)
            if block:
                self._parser.feed(block)
            else:
                self._parser.close()
            if parent is None:
                parent = self.rest.find(self._long)
            if parent is not None:
                whole = slice(-1 if block else None)  # the last child may go on in the next block
                batch = Element(parent.tag)
                batch.extend(parent[whole])
                del parent[whole]
                yield batch


def namespace(element: Element) -> str:
    return element.tag[: element.tag.rfind("}") + 1]


def is_set(element: Element | None, name: str, default: bool = False) -> bool:
    value = None if element is None else element.get(name)
    return default if value is None else value.strip().lower() in ("1", "true", "on")


def is_struck(font: Element) -> bool:
    strike = font.find("{*}strike")
    return strike is not None and is_set(strike, "val", True)


def rich_text(item: Element, space: str) -> tuple[str, bool]:
    """A string without its phonetic guide, and whether any of it is struck through."""
    text, struck = item.findtext(space + "t", ""), False
    for run in item.findall(space + "r"):
        text += run.findtext(space + "t", "")
        struck = struck or any(map(is_struck, run.findall(space + "rPr")))
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text, struck


class Area(NamedTuple):
    """Rows and columns count from 1."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, reference: str) -> "Area":
        corners = _CELL.findall(reference.upper())
        rows, columns = [int(c[1]) for c in corners], [column_number(c[0]) for c in corners]
        return cls(min(rows), min(columns), max(rows), max(columns))


def column_number(letters: str) -> int:
    if not re.fullmatch(r"[A-Z]{1,3}", letters):
        raise ValueError("a cell has no valid address")
    return sum((ord(letter) - 64) * 26**i for i, letter in enumerate(reversed(letters)))


def column_letters(number: int) -> str:
    rest, last = divmod(number - 1, 26)
    return (column_letters(rest) if rest else "") + chr(65 + last)


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"
