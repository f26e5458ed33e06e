"""Draw again only the figures whose tables, settings or code have changed."""

import json
import shutil
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from prawnstock.atomic import replacing
from prawnstock.layout import file_digest
from prawnstock.reporting.figures import save_figure
from prawnstock.reporting.results import Results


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
    kept, record = cache / f"{name}.png", cache / f"{name}.json"
    try:
        then = json.loads(record.read_bytes())
        current = then == _basis(results, then["tables"], then["settings"], kept)
    except (OSError, ValueError, KeyError, TypeError):
        current = False
    if not current:
        tables, settings = _Watched(results.tables), _Watched(results.settings)
        save_figure(name, replace(results, tables=tables, settings=settings), kept)
        with replacing(record) as draft:
            draft.write_text(json.dumps(_basis(results, tables.asked, settings.asked, kept)))
    path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(kept, path)


def _basis(results: Results, tables: Iterable[str], settings: Iterable[str], image: Path) -> dict:
    records, made = results.records, results.provenance
    return {
        "tables": {name: records[name].digest if name in records else None for name in tables},
        "settings": {key: made.settings.get(key) for key in settings},
        "code": [made.code, made.libraries, results.simulated],
        "image": file_digest(image),
    }
