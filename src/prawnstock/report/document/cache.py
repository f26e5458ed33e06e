"""Draw again only the figures whose tables, settings or code have changed."""

import json
import multiprocessing
import shutil
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import Any

from prawnstock.engine.atomic import replacing
from prawnstock.engine.layout import file_digest
from prawnstock.engine.progress import counted_off
from prawnstock.exhibits.results import Results
from prawnstock.report.document.drawing import save_figure


class _Watched(dict):
    """Remembers which keys were looked up, present or not."""

    def __init__(self, values: dict) -> None:
        super().__init__(values)
        self.asked: set[str] = set()

    def __getitem__(self, key: str) -> Any:
        self.asked.add(key)
        return super().__getitem__(key)

    def __contains__(self, key: Any) -> bool:
        self.asked.add(key)
        return super().__contains__(key)

    def get(self, key: str, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401 - so that it is remembered


def save_or_reuse(name: str, results: Results, path: Path, cache: Path) -> None:
    """The cache has each figure beside a record of everything that it was drawn from."""
    if not _is_current(name, results, cache):
        _draw([name], results, cache)
    path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(cache / f"{name}.png", path)


def draw_ahead(names: Sequence[str], results: Results, cache: Path, processes: int) -> None:
    """Fill the cache. A figure that a helper fails to draw is left for `save_or_reuse` to try."""
    stale = [name for name in names if not _is_current(name, results, cache)]
    count = processes if sys.platform == "linux" else 1  # where forking is safe
    helpers = [
        multiprocessing.get_context("fork").Process(target=_help, args=(own, results, cache))
        for own in (stale[i::count] for i in range(1, count))
        if own
    ]
    for helper in helpers:
        helper.start()
    try:
        _draw(counted_off(stale[::count], "figures"), results, cache)
    finally:
        for helper in helpers:
            helper.join()


def _is_current(name: str, results: Results, cache: Path) -> bool:
    try:
        then = json.loads((cache / f"{name}.json").read_bytes())
        return then == _basis(results, then["tables"], then["settings"], cache / f"{name}.png")
    except (OSError, ValueError, KeyError, TypeError):
        return False


def _help(names: Sequence[str], results: Results, cache: Path) -> None:
    """It stops if its job is stopped."""
    job = multiprocessing.parent_process()
    assert job
    _draw(takewhile(lambda _: job.is_alive(), names), results, cache)


def _draw(names: Iterable[str], results: Results, cache: Path) -> None:
    for name in names:
        tables, settings = _Watched(results.tables), _Watched(results.settings)
        image = cache / f"{name}.png"
        save_figure(name, replace(results, tables=tables, settings=settings), image)
        with replacing(cache / f"{name}.json") as draft:
            draft.write_text(json.dumps(_basis(results, tables.asked, settings.asked, image)))


def _basis(results: Results, tables: Iterable[str], settings: Iterable[str], image: Path) -> dict:
    records, made = results.records, results.provenance
    return {
        "tables": {name: records[name].digest if name in records else None for name in tables},
        "settings": {key: made.settings.get(key) for key in settings},
        "code": [made.code, made.libraries, results.simulated],
        "image": file_digest(image),
    }
