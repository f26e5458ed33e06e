"""Refuse a file that is far larger than any real one, before it fills the memory."""

from prawnstock.errors import InputError
from prawnstock.inputs.settings import Limits

BYTES_PER_MB = 2**20


def require_small_file(size: int, path: str, limits: Limits) -> None:
    if size > limits.file_mb * BYTES_PER_MB:
        raise _beyond(path, f"it is larger than {limits.file_mb:g} MB", "file_mb")


def require_small_content(size: int, path: str, limits: Limits) -> None:
    if size > limits.unpacked_mb * BYTES_PER_MB:
        raise _beyond(path, f"it unpacks to more than {limits.unpacked_mb:g} MB", "unpacked_mb")


def require_few_cells(count: int, path: str, limits: Limits) -> None:
    if count > limits.cells:
        raise _beyond(path, f"it has more than {limits.cells:,} cells", "cells")


def _beyond(path: str, fault: str, setting: str) -> InputError:
    return InputError(
        f"{path}: {fault}, which is the limit. Split it by year, or raise ingest.limits.{setting}."
    )
