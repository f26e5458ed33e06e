"""Keep the labels of vessels and people out of the report."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pyarrow as pa

from prawnstock.engine.artifacts.digest import content_digest
from prawnstock.engine.layout import fishery_config
from prawnstock.exhibits.results import Results
from prawnstock.report.sharing import NEEDS, Screen


def screened(results: Results) -> tuple[Results, Screen | None]:
    """What the report's sources and figures are given. With no labels, there is no screen."""
    if not all(name in results.tables for name in NEEDS):
        return results, None
    screen, made = Screen(results.tables, results.settings), results.provenance
    config = str(fishery_config(made.fishery))
    tables = screen.tables({n: t for n, t in results.tables.items() if n != "ingest/labels"})
    # A figure is drawn again when the digest of one of its tables changes.
    records = {
        name: record
        if tables[name] is results[name]
        else record.model_copy(update={"digest": _digest(tables[name])})
        for name, record in results.records.items()
        if name in tables
    }
    shown = replace(
        results,
        tables=tables,
        settings=screen.settings(results.settings, config),
        records=records,
        provenance=made.model_copy(update={"settings": screen.settings(made.settings, config)}),
    )
    return shown, screen


def _digest(table: pd.DataFrame) -> str:
    """Without its labels, a table's rows need not be distinct, as its schema would require."""
    return content_digest(pa.Table.from_pandas(table, preserve_index=False))


def check_sources(screen: Screen, sources: Mapping[str, Path], filled: Path) -> None:
    """Stop if the filled-in report has a label, and name the source that it is in."""
    text = filled.read_text("utf-8").replace("\\", "")
    if screen.labels.fault(text):
        for path in sources.values():
            if path.suffix == filled.suffix:
                screen.check_lines(path.read_text("utf-8"), str(path))
        screen.check(text, "The report")
