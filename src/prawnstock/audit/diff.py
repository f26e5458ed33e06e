"""What differs between two releases, or between a release and the current results."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from prawnstock.audit.verify import verify_release, verify_results
from prawnstock.engine.artifacts import read_artifact
from prawnstock.engine.fishery import Inputs
from prawnstock.engine.frozen import Release
from prawnstock.engine.layout import results_folder
from prawnstock.engine.stages import INGEST
from prawnstock.engine.study import load_fishery, load_study
from prawnstock.engine.tables import TABLES
from prawnstock.engine.tracking.basis import Basis, differences, flatten
from prawnstock.engine.tracking.keys import Key, is_keyed, key_of, stands_for
from prawnstock.engine.tracking.receipts import read_receipt
from prawnstock.engine.tracking.releases import CURRENT, find_release
from prawnstock.engine.wording import counted, listed, year_ranges
from prawnstock.errors import ArtifactError
from prawnstock.report.sharing import rounded

Difference = dict[str, Any]
UNKNOWN = "is confidential, and can be compared only with the full release"
_INPUT_TABLES = [f"ingest/{name}" for name in Inputs.model_fields if f"ingest/{name}" in TABLES]


class _Side:
    """One fishery in a release, or in the current results."""

    def __init__(self, release: Release | None, fishery: str, study: Path, key: Key | None) -> None:
        """`key` is that of a public release's digests, if it is known."""
        self._release, self._fishery, self.key = release, fishery, key
        self.key_id = release and release.manifest.key_id
        self.is_copy = bool(release and is_keyed(release.manifest.fisheries[fishery].cycle))
        """Whether it is a public form whose tables are rounded."""
        self.folder = (release.folder if release else study) / results_folder(fishery)
        basis = Basis(
            fishery, release.settings(fishery) if release else load_fishery(fishery, study), study
        )
        if not release and (findings := verify_results(basis)):
            raise ArtifactError(
                f"{findings[0]}\nThe current results are stale or damaged. Run the workflow first."
            )
        self.fishery = basis.fishery
        receipts = {s.rule: r for s in basis.steps if (r := read_receipt(self.folder, s))}
        self.runs = {rule: receipt.provenance for rule, receipt in receipts.items()}
        self._digests = {name: o.digest for r in receipts.values() for name, o in r.outputs.items()}

    def settings(self, other: "_Side") -> dict[str, Any]:
        own = self.fishery
        if self._release:
            own = self._release.settings_beside(self._fishery, other.fishery, self.key)
        return flatten(own.plain())

    def files(self, other: "_Side") -> dict[str, str]:
        """The digest of each raw file, by its own path if the other side tells what that is."""
        files = self.runs[INGEST.rule].files
        if self._release is None:
            return files
        known = other.runs[INGEST.rule].files
        paths = self._release.originals(self._fishery, known, self.key)
        return {paths.get(path, path): digest for path, digest in files.items()}

    def digest(self, name: str) -> str | None:
        return self._digests.get(f"{name}.parquet")

    def table(self, name: str) -> pd.DataFrame | None:
        """None if a public release leaves it out."""
        if self.digest(name) is None:
            return TABLES[name].empty()
        if self._release is None:
            return read_artifact(self.folder / f"{name}.parquet", name)
        return (
            self._release.table(self._fishery, name)
            if self._release.has_table(self._fishery, name)
            else None
        )


def diff(a: str, b: str, study: Path, rows: int = 10) -> dict[str, Difference]:
    """By fishery: the files, input rows, settings, code and advice that differ from a to b."""
    releases = [None if name == CURRENT else Release(find_release(name, study)) for name in (a, b)]
    for release in releases:
        if release and (findings := verify_release(release.folder)):
            raise ArtifactError(f"{findings[0]}\nRelease {release.name} is damaged.")
    names = [list(r.manifest.fisheries) if r else load_study(study).fisheries for r in releases]
    folders = [release.folder for release in releases if release]
    keys = [key_of(release.folder, study, folders) if release else None for release in releases]
    result: dict[str, Difference] = {}
    for fishery in dict.fromkeys([*names[0], *names[1]]):
        if fishery in names[0] and fishery in names[1]:
            old, new = (
                _Side(r, fishery, study, key) for r, key in zip(releases, keys, strict=True)
            )
            result[fishery] = _compare(old, new, rows)
        else:
            result[fishery] = {"only_in": a if fishery in names[0] else b}
    return result


def _compare(old: _Side, new: _Side, rows: int) -> Difference:
    def versions(side: _Side) -> dict[str, str]:
        return {name: v for run in side.runs.values() for name, v in run.libraries.items()}

    def history(side: _Side) -> dict[str, str]:
        findings = side.table("history/findings")
        rows = () if findings is None else findings.itertuples()
        return {
            str(r.year): "closed" if r.closed else "breach" if r.below_limit else "no breach"
            for r in rows
        }

    def advice(side: _Side) -> dict[str, Any]:
        decision, summary = (side.table(f"advice/{name}") for name in ("decision", "summary"))
        if decision is None or summary is None or decision.empty:
            return {}
        if old.is_copy or new.is_copy:
            summary = rounded("advice/summary", summary)
        return _plain(decision[["year", "status", "branch"]])[0] | dict(
            zip(summary["quantity"], summary["value"], strict=True)
        )

    def same(then: str | None, now: str | None) -> bool | None:
        """None if only a key that is not at hand could tell."""
        if then is None or now is None or not (is_keyed(then) or is_keyed(now)):
            return then == now
        if is_keyed(then) and is_keyed(now):
            return then == now if old.key_id == new.key_id else None
        keyed, plain, key = (then, now, old.key) if is_keyed(then) else (now, then, new.key)
        return stands_for(keyed, plain, key) if key else None

    def has_rows(name: str) -> bool:
        """Not if it is an input that neither gives, and that an earlier prawnstock lacked."""
        given = (getattr(side.fishery.inputs, name.removeprefix("ingest/")) for side in (old, new))
        return any(given) or bool(old.digest(name) and new.digest(name))

    before, after = old.files(new), new.files(old)
    files = differences(before, after)
    for path in set(files) & set(before) & set(after):
        if (equal := same(before[path], after[path])) is None:
            files[path] = UNKNOWN
        elif equal:
            del files[path]
    return {
        "files": files,
        "rows": {
            name.removeprefix("ingest/"): _row_changes(name, old.table(name), new.table(name), rows)
            for name in _INPUT_TABLES
            if same(old.digest(name), new.digest(name)) is False and has_rows(name)
        },
        "settings": _pairs(old.settings(new), new.settings(old)),
        "code": [
            rule
            for rule, run in new.runs.items()
            if rule in old.runs and old.runs[rule].code != run.code
        ],
        "libraries": _pairs(versions(old), versions(new)),
        "history": _pairs(history(old), history(new)),
        "advice": _pairs(advice(old), advice(new)),
    }


def _pairs(old: dict[str, Any], new: dict[str, Any]) -> dict[str, list]:
    return {key: [old.get(key), new.get(key)] for key in old | new if old.get(key) != new.get(key)}


def _row_changes(
    name: str, old: pd.DataFrame | None, new: pd.DataFrame | None, most: int
) -> Difference:
    """Rows are matched by the table's key or, if it has none, by all their values."""
    if old is None or new is None:
        return {"withheld": True}
    # Cells are numbered afresh whenever the grid's extent changes, so their numbers say nothing.
    shared = [column for column in old if column in new and column != "cell"]
    key = ["latitude", "longitude"] if name == "ingest/grid" else TABLES[name].key or shared
    if not TABLES[name].key:
        old, new = (t.assign(copy=t.groupby(key, dropna=False).cumcount()) for t in (old, new))
    on = key if TABLES[name].key else [*key, "copy"]
    values = [column for column in shared if column not in key]
    both = old[[*on, *values]].merge(
        new[[*on, *values]], "outer", on, suffixes=(" before", ""), indicator=True
    )
    unequal = pd.DataFrame({c: _unequal(both[f"{c} before"], both[c]) for c in values}, both.index)
    before = {f"{column} before": column for column in values}
    kinds = {
        "added": both.loc[both["_merge"] == "right_only", [*key, *values]],
        "removed": both.loc[both["_merge"] == "left_only", [*key, *before]].rename(columns=before),
        "changed": both[(both["_merge"] == "both") & unequal.any(axis=1)],
    }
    result: Difference = {"columns": sorted(set(old) ^ set(new))}
    for kind, table in kinds.items():
        examples = _plain(table.head(most))
        if kind == "changed":
            examples = [
                {k: row[k] for k in key}
                | {c: [row[f"{c} before"], row[c]] for c in values if row[f"{c} before"] != row[c]}
                for row in examples
            ]
        years = table.get("year", table["date"].dt.year if "date" in table else pd.Series())
        result[kind] = {
            "count": len(table),
            "years": sorted(map(int, set(years.dropna()))),
            "rows": examples,
        }
    return result


def _unequal(old: pd.Series, new: pd.Series) -> pd.Series:
    old, new = old.astype(object), new.astype(object)
    return (old.isna() != new.isna()) | (old.fillna(0) != new.fillna(0))


def _plain(table: pd.DataFrame) -> list[dict[str, Any]]:
    dates = {
        name: column.dt.strftime("%Y-%m-%d")
        for name, column in table.select_dtypes("datetime").items()
    }
    return json.loads(table.assign(**dates).to_json(orient="records"))


def as_text(result: dict[str, Difference]) -> str:
    """For the terminal."""
    lines = []
    for fishery, found in result.items():
        body = [f"only in {found['only_in']}"] if "only_in" in found else list(_sections(found))
        lines += [f"{fishery}:", *(f"  {line}" for line in body or ["no difference"])]
    return "\n".join(lines)


def _sections(found: Difference) -> Iterator[str]:
    sections = {
        "Files": [f"{name} {how}" for name, how in found["files"].items()],
        "Input rows": [line for item in found["rows"].items() for line in _row_lines(*item)],
        "Settings": [_change(*item) for item in found["settings"].items()],
        "Code": [
            *(f"{rule} has changed" for rule in found["code"]),
            *(_change(*item) for item in found["libraries"].items()),
        ],
        "Findings of earlier releases": [_change(*item) for item in found["history"].items()],
        "Advice": [_change(*item) for item in found["advice"].items()],
    }
    for title, lines in sections.items():
        yield from [title, *(f"  {line}" for line in lines)] if lines else []


def _row_lines(name: str, changes: Difference) -> Iterator[str]:
    if changes.get("withheld"):
        yield f"{name}: it differs, but a public release does not have its rows"
        return
    if changes["columns"]:
        yield f"{name}: only one side has {listed(changes['columns'])}"
    for kind in ("added", "removed", "changed"):
        count, years, rows = changes[kind].values()
        if count:
            yield f"{name}: {counted(count, 'row')} {kind}" + (
                f", in {year_ranges(years)}" if years else ""
            )
            for row in rows:
                yield "  " + ", ".join(
                    _change(k, v) if isinstance(v, list) else f"{k}: {_shown(v)}"
                    for k, v in row.items()
                )
            if rows and count > len(rows):
                yield f"  … and {count - len(rows):,} more"


def _change(name: str, pair: list) -> str:
    old, new = map(_shown, pair)
    return f"{name}: {old} → {new}" if old != new else f"{name}: {pair[0]!r} → {pair[1]!r}"


def _shown(value: Any) -> str:
    return f"{value:.7g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)
