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
_TITLE_ROWS = 10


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
    """Whether a later member begins as the first does. It may not have other columns."""
    binary = any(part.startswith(m) and first.startswith(m) for m in (b"PAR1", b"PK\x03\x04"))
    above, own = _head(first), _head(part)
    headers = [max(rows, key=wanted.score) for rows in (above, own)]
    alike = any(name in headers[0] for name in headers[1] if name)
    headed = alike and len(above) > 1 and min(map(wanted.score, headers)) > 1
    if binary or (headed and headers[0] != headers[1]):
        raise InputError(
            f"{path}: it holds several files that were joined, and they are not text tables "
            "with the same columns in the same order. List each as a file of its own."
        )
    return headed and own[0] in (above[0], headers[0])


def _head(content: bytes) -> list[list[str]]:
    lines = content[:_BLOCK].splitlines()[:_TITLE_ROWS]
    return [
        [plain(cell) for cell in re.split(r"[,;\t|]", line.decode(errors="ignore"))]
        for line in lines
    ]
