"""Write a study's tables as CSV files or as workbooks."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

import pandas as pd

from prawnstock.api import read_results
from prawnstock.commands.spreadsheet import write_csv, write_workbook
from prawnstock.engine.artifacts import read_record, table_digest
from prawnstock.engine.atomic import draft_folder
from prawnstock.engine.tables import TABLES, Tables, is_confidential
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.tracking.lock import lock_study
from prawnstock.engine.wording import counted, listed, nearest
from prawnstock.errors import PrawnstockError
from prawnstock.report.sharing import Screen


def export_tables(
    fisheries: Sequence[Basis], folder: Path, xlsx: bool, patterns: Sequence[str], public: bool
) -> list[str]:
    """Make the folder, whole or not at all, and say what is in it."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise PrawnstockError(f"{folder} already exists. Name a new or empty folder.")
    for pattern in patterns:
        if not any(_matches(name, [pattern]) for name in TABLES):
            raise PrawnstockError(f'No table is named "{pattern}". {nearest(pattern, TABLES)}')
    lines = []
    with lock_study(fisheries[0].study), draft_folder(folder.resolve()) as draft:
        for basis in fisheries:
            found = read_results(basis.name, basis.study)
            chosen = [n for n in found if len(found[n]) and _matches(n, patterns or ["*"])]
            secret = [name for name in chosen if _is_confidential(name, basis)]
            tables = {name: found[name] for name in chosen if not (public and name in secret)}
            if public and not basis.fishery.inputs.all_public:
                screen = Screen(found, basis.settings)
                screen.check(basis.name, "The fishery's name")
                tables = screen.copies(tables)
            contents = {"contents": _contents(tables, basis, public)}
            if xlsx:
                write_workbook(contents | tables, draft / f"{basis.name}.xlsx")
            else:
                for name, table in (contents | tables).items():
                    write_csv(table, draft / basis.name / f"{name}.csv")
            lines += _account(basis, len(tables), len(secret), public)
        for path in list(draft.iterdir()):
            folder.mkdir(exist_ok=True)
            path.replace(folder / path.name)
    return lines


def _matches(name: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(name, p) or name.startswith(f"{p}/") for p in patterns)


def _is_confidential(name: str, basis: Basis) -> bool:
    return is_confidential(name, basis.fishery.inputs.all_public)


def _contents(tables: Tables, basis: Basis, public: bool) -> pd.DataFrame:
    """A copy has no footer, so this ties it to its artifact, or to that of a public release."""
    secret = not (public or basis.fishery.inputs.all_public)
    rows = []
    for name, table in tables.items():
        record = read_record(basis.folder / f"{name}.parquet")
        digest = table_digest(name, table) if public else record.digest
        rows.append((name, TABLES[name].holds, record.rows, record.simulated, secret, digest))
    columns = ["table", "one_row_for", "rows", "simulated", "confidential", "digest"]
    return pd.DataFrame(rows, columns=columns)


def _account(basis: Basis, written: int, secret: int, public: bool) -> list[str]:
    lines = [f"{basis.name}: wrote {counted(written, 'table')}."]
    if secret and public:
        lines.append(f"  Left out, as confidential: {counted(secret, 'table')}.")
    elif not (public or basis.fishery.inputs.all_public):
        lines.append("  They are confidential; --public makes an export to share.")
    fresh = basis.fresh_steps()
    if stale := [step.folder for step in basis.steps if step not in fresh]:
        lines.append(f"  Left out, as missing, damaged or out of date: {listed(stale)}.")
    return lines
