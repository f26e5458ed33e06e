"""A gzip file, which may be several that were joined."""

import codecs
import re
import zlib
from collections.abc import Iterator

from prawnstock.errors import InputError
from prawnstock.inputs.ingest.header import Wanted, plain
from prawnstock.inputs.ingest.sizes import BYTES_PER_MB, require_small_content
from prawnstock.inputs.settings import Limits

_BLOCK = 1 << 16
_PADDING = re.compile(rb"\0*")
_FIRST_LINE = re.compile(rb"[^\r\n]{0,65536}")


def gunzip(data: bytes, path: str, wanted: Wanted, limits: Limits) -> bytes:
    """Members that are pieces of one table are joined, and so are tables with one header."""
    try:
        # Measured first and kept only then, so that a refused file takes no memory.
        size = 0
        for _, block in _blocks(data):
            size += len(block)
            require_small_content(size, path, limits)
        members: dict[int, list[bytes]] = {}
        for start, block in _blocks(data):
            members.setdefault(start, []).append(block)
    except (EOFError, zlib.error):
        raise InputError(
            f"{path}: this gzip file is truncated or damaged. Export or copy it again."
        ) from None
    parts: list[bytes] = []
    for start in list(members):
        part = b"".join(members.pop(start))
        if parts and _starts_a_table(part, parts[0], path, wanted):
            part = part.removeprefix(codecs.BOM_UTF8)
            parts += [] if parts[-1].endswith((b"\n", b"\r")) else [b"\n"]
        parts.append(part)
    return b"".join(parts)


def _blocks(data: bytes) -> Iterator[tuple[int, bytes]]:
    """The content in small blocks, each with the place at which its member starts."""
    at = 0
    while at < len(data):
        start, stream = at, zlib.decompressobj(zlib.MAX_WBITS | 16)
        while not stream.eof:
            packed = data[at : at + _BLOCK]
            block = stream.decompress(packed, BYTES_PER_MB)
            if not (packed or block or stream.eof):
                raise EOFError
            at += len(packed) - len(stream.unused_data if stream.eof else stream.unconsumed_tail)
            if block:
                yield start, block
        at = _PADDING.match(data, at).end()  # type: ignore[union-attr]


def _starts_a_table(part: bytes, first: bytes, path: str, wanted: Wanted) -> bool:
    names, above = _first_cells(part), _first_cells(first)
    binary = any(part.startswith(m) and first.startswith(m) for m in (b"PAR1", b"PK\x03\x04"))
    headed = min(wanted.score(names), wanted.score(above)) > 1
    if binary or (headed and names != above):
        raise InputError(
            f"{path}: it holds several files that were joined, and they are not text tables "
            "with the same columns in the same order. List each as a file of its own."
        )
    return headed


def _first_cells(content: bytes) -> list[str]:
    line = _FIRST_LINE.findall(content[:_BLOCK])[0].decode(errors="ignore")
    return [plain(cell) for cell in re.split(r"[,;\t|]", line)]
