"""The lineage of an artifact, a report or a named quantity, back to the raw files."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from prawnstock.engine.artifacts import read_artifact, read_record
from prawnstock.engine.layout import file_digest, fishery_config, results_folder
from prawnstock.engine.provenance import Provenance
from prawnstock.engine.stages import INGEST, REPORT, STEPS, step_writing
from prawnstock.engine.study import load_fishery, load_study
from prawnstock.engine.tables import TABLES
from prawnstock.engine.tracking.basis import Basis, recorded_output
from prawnstock.engine.tracking.receipts import read_receipt
from prawnstock.engine.tracking.releases import MANIFEST
from prawnstock.engine.wording import nearest, quoted
from prawnstock.errors import ArtifactError, SettingsError
from prawnstock.report.sharing import WITHHELD

Lineage = dict[str, Any]
# One rule reads every file, but each of its tables comes from a few. Any other comes from all.
_PLACES = ("grid", "regions")
_MADE_FROM = {
    "logbook": ("logbook", *_PLACES),
    "species_samples": ("species_samples", *_PLACES),
    "bycatch_samples": ("bycatch_samples", *_PLACES),
    "positions": ("positions", *_PLACES),
    "vessels": ("vessels", "logbook", "records"),
    "gear_coverage": ("vessels", "logbook", "records", *_PLACES),
}
_QUANTITIES = {
    "advice/summary": ("quantity", "value"),
    "assessment/parameters": ("name", "estimate"),
}


def trace(target: str, study: Path, fisheries: list[str] | None = None) -> list[Lineage]:
    """One lineage for a file; for a quantity, one for each fishery that has it."""
    for path in (Path(target), study / target):
        if path.is_file():
            return [_trace_file(path)]
    if Path(target).suffix or len(Path(target).parts) > 1:
        raise ArtifactError(f"{target}: there is no such file.")
    lineages, known = [], set()
    for fishery in fisheries or load_study(study).fisheries:
        for table, (key, value) in _QUANTITIES.items():
            path = study / results_folder(fishery) / f"{table}.parquet"
            if not path.is_file():
                continue
            rows = read_artifact(path, table).rename(columns={key: "name", value: "value"})
            known.update(rows["name"])
            for row in rows[rows["name"] == target].to_dict("records"):
                lineages.append(
                    {"quantity": {k: None if pd.isna(v) else v for k, v in row.items()}}
                    | _trace_file(path)
                )
    if not lineages:
        hint = (
            nearest(target, known)
            if known
            else "Nothing has been run, or the last year was not assessed."
        )
        raise ArtifactError(f"{quoted(target)} is neither a file nor a result. {hint}")
    return lineages


def _trace_file(path: Path) -> Lineage:
    folder = path.parent.parent if len(path.parts) > 2 else path.resolve().parent.parent
    tracer = _Tracer(folder)
    if path.suffix == ".parquet":
        record = read_record(path)
        name, provenance = record.table, record.provenance()
        # A file from another run agrees with its own footer, but not with the receipt.
        written = recorded_output(folder, name) if record.rule in STEPS else None
        state = _state(path, (written and written.digest) or record.digest)
        tracer.add(name, record.digest, provenance, state)
    else:
        receipt = read_receipt(folder, REPORT)
        name = f"{REPORT.folder}/{path.name}"
        if receipt is None or name not in receipt.outputs:
            raise ArtifactError(f"{path} is not an artifact or a report, so it has no lineage.")
        provenance, sha256 = receipt.provenance, receipt.outputs[name].sha256
        tracer.add(name, sha256, provenance, "intact" if file_digest(path) == sha256 else "altered")
    return {
        "target": name,
        "fishery": provenance.fishery,
        "simulated": provenance.simulated,
        "out_of_date": _out_of_date(folder, provenance.fishery, tracer.artifacts),
        "artifacts": tracer.artifacts,
        "files": tracer.files,
    }


def _out_of_date(folder: Path, fishery: str, tables: Iterable[str]) -> list[str]:
    """What has changed in the study since these tables were made. A release has no such thing."""
    study = folder.resolve().parent.parent
    if (study / MANIFEST).exists() or not (study / fishery_config(fishery)).is_file():
        return []
    try:
        basis = Basis(fishery, load_fishery(fishery, study), study)
    except SettingsError as error:
        return [str(error)]
    receipts = {step: read_receipt(folder, step) for step in map(step_writing, tables)}
    reasons = (
        basis.outdated(step, receipt) if receipt else [f"{step.rule} has no record of a run"]
        for step, receipt in receipts.items()
    )
    return sorted({why for own in reasons for why in own})


class _Tracer:
    """Follows the footers, or the receipts where a public release has left a table out."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.artifacts: dict[str, dict[str, Any]] = {}
        self.files: dict[str, dict[str, Any]] = {}
        try:
            self._listed = read_artifact(folder / "ingest/files.parquet").to_dict("records")
        except ArtifactError:
            self._listed = []

    def add(self, name: str, digest: str, provenance: Provenance | None, state: str) -> None:
        node = self.artifacts[name] = {"digest": digest, "state": state, "inputs": [], "files": []}
        if provenance is None:
            return
        node |= provenance.model_dump(include={"rule", "settings", "seed", "code", "libraries"})
        node |= {"inputs": list(provenance.inputs), "files": self._files(name, provenance)}
        for table, expected in provenance.inputs.items():
            if table not in TABLES:
                raise ArtifactError(
                    f"{self._folder / name}: it records {quoted(table)}, which is not a table."
                )
            path = self._folder / f"{table}.parquet"
            if table in self.artifacts:
                if self.artifacts[table]["digest"] != expected:
                    self.artifacts[table]["state"] = "replaced"
            elif (state := _state(path, expected)) == "intact":
                self.add(table, expected, read_record(path).provenance(), state)
            else:
                receipt = read_receipt(self._folder, step_writing(table))
                output = receipt and receipt.outputs.get(f"{table}.parquet")
                self.add(
                    table,
                    expected,
                    receipt.provenance
                    if receipt and output and output.digest == expected
                    else None,
                    state,
                )

    def _files(self, name: str, provenance: Provenance) -> list[str]:
        stem, paths = name.partition("/")[2], list(provenance.files)
        if (
            provenance.rule == INGEST.rule
            and self._listed
            and (stem in _MADE_FROM or stem in provenance.settings["inputs"])
        ):
            own = {
                row["file"] for row in self._listed if row["input"] in _MADE_FROM.get(stem, (stem,))
            }
            paths = [path for path in paths if path in own]
        for path in paths:
            sha256 = provenance.files[path]
            about: dict[str, str] = next(
                (
                    r
                    for r in self._listed
                    if r["file"] == path and r["sha256"] in (sha256, WITHHELD)
                ),
                {},
            )
            self.files[path] = {"sha256": sha256} | {
                key: about.get(key) for key in ("input", "originator", "period", "access")
            }
        return paths


def _state(path: Path, digest: str) -> str:
    if not path.is_file():
        return "absent"
    try:
        read_artifact(path)
    except ArtifactError:
        return "altered"
    return "intact" if read_record(path).digest == digest else "replaced"


def _short(digest: str) -> str:
    return digest[: 12 + digest.find("-") + 1]  # a keyed one says so first


def as_tree(lineage: Lineage) -> str:
    """Each table is opened up once; later mentions point back to it."""
    seen: set[str] = set()

    def branch(name: str, is_file: bool) -> Iterator[str]:
        if is_file:
            file = lineage["files"][name]
            keys = ("originator", "period", "access") if file["input"] else ()
            about = "".join(f"; {key}: {file[key] or 'not stated'}" for key in keys)
            yield f"{name}  [{_short(file['sha256'])}{about}]"
            return
        node = lineage["artifacts"][name]
        if name in seen:
            yield f"{name}  (see above)"
            return
        seen.add(name)
        made = f"; rule {node['rule']}; code {node['code'][:12]}" if "rule" in node else ""
        state = "" if node["state"] == "intact" else f"  ** {node['state'].upper()} **"
        yield f"{name}  [{_short(node['digest'])}{made}]{state}"
        children = [*((n, False) for n in node["inputs"]), *((n, True) for n in node["files"])]
        for i, child in enumerate(children):
            first, rest = ("└── ", "    ") if i == len(children) - 1 else ("├── ", "│   ")
            for j, line in enumerate(branch(*child)):
                yield (rest if j else first) + line

    title = lineage["fishery"] + (" (simulated data)" if lineage["simulated"] else "")
    if quantity := lineage.get("quantity"):
        title += (
            f": {quantity['name']} = {quantity['value']:.6g} {quantity.get('unit', '')}".rstrip()
        )
    stale = [f"** OUT OF DATE: {why} **" for why in lineage["out_of_date"]]
    return "\n".join([title, *stale, *branch(lineage["target"], False)])
