"""Check results and releases against their records. Each finding begins with a file."""

from pathlib import Path

from prawnstock.engine.artifacts import read_artifact, read_record
from prawnstock.engine.frozen import Release, table_file
from prawnstock.engine.layout import file_digest
from prawnstock.engine.stages import REPORT, STEPS
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.tracking.keys import key_in
from prawnstock.engine.tracking.receipts import Receipt, read_receipt, receipt_path
from prawnstock.engine.tracking.releases import CRATE, MANIFEST, SEAL, read_manifest
from prawnstock.errors import ArtifactError


def verify_results(basis: Basis) -> list[str]:
    """What is damaged, missing, left over or out of date among a fishery's results."""
    folder, findings = basis.folder, []
    recorded: set[Path] = set()
    for step in basis.steps:
        receipt = read_receipt(folder, step)
        if receipt is None:
            findings.append(
                f"{receipt_path(folder, step)}: it is missing or damaged, so {step.rule} has no "
                f"record of a run."
            )
            recorded.update((folder / step.folder).glob("*"))
            continue
        recorded.update(folder / name for name in receipt.outputs)
        damaged = receipt.damaged(folder)
        findings += [f"{folder / name}: {how}." for name, how in damaged.items()]
        findings += [
            fault
            for name in receipt.outputs
            if name.endswith(".parquet")
            and name not in damaged
            and (fault := _artifact_fault(folder, name, receipt))
        ]
        dropped = [f"{name} no longer holds" for name in basis.dropped_inputs(receipt)]
        findings += [
            f"{folder / step.folder}: out of date: {why}."
            for why in (*basis.outdated(step, receipt), *dropped)
        ]
    for step in STEPS.values():
        present = (folder / step.folder).glob(
            "report.*" if step == REPORT and step not in basis.steps else "*.parquet"
        )
        findings += [
            f"{path}: the workflow does not make this file. Delete it."
            for path in sorted(set(present) - recorded)
        ]
    return findings


def _artifact_fault(folder: Path, name: str, receipt: Receipt) -> str | None:
    """The content against the footer, and the footer against the receipt."""
    path = folder / name
    try:
        read_artifact(path, name.removesuffix(".parquet"))
    except ArtifactError as error:
        return str(error)
    record = read_record(path)
    if (record.provenance(), record.digest) != (receipt.provenance, receipt.outputs[name].digest):
        return f"{path}: its footer and the receipt of {record.rule} tell of different runs."
    return None


def verify_release(folder: Path) -> list[str]:
    """What differs from a release's manifest, and which links between its tables are broken."""
    try:
        release = Release(folder)
    except ArtifactError as error:
        return [str(error)]
    files, findings = release.manifest.files, []
    if not (folder / CRATE).is_file():
        findings.append(f"{folder / CRATE}: it is missing.")
    elif file_digest(folder / MANIFEST).encode() not in (folder / CRATE).read_bytes():
        findings.append(f"{folder / MANIFEST}: it is not the manifest that {CRATE} records.")
    for name in filter(release.has, files):
        try:
            path = release.path(name)
            if files[name].digest:
                read_artifact(path)
                record = read_record(path)
                tables = record.inputs | {record.table: record.digest}
                links = {table_file(record.fishery, t): digest for t, digest in tables.items()}
                findings += [
                    f"{folder / other}: it is not the table that {name} records."
                    for other, digest in links.items()
                    if other not in files or files[other].digest != digest
                ]
        except ArtifactError as error:
            findings.append(str(error))
    present = {
        path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*") if path.is_file()
    }
    unlisted = {MANIFEST, CRATE}
    if release.manifest.public and release.manifest.key_id:
        unlisted.add(SEAL)
        findings += [f"{folder / SEAL}: it is missing."] * (SEAL not in present)
    strays = sorted(name for name in present - unlisted if not release.has(name))
    return findings + [f"{folder / name}: it is not part of the release." for name in strays]


def verify_origin(public: Path, full: Path) -> list[str]:
    """What stops a public release from being shown to come from this full one."""
    if findings := verify_release(full):
        return findings
    own, whole = read_manifest(public), read_manifest(full)
    if whole.public or not own.public:
        return [f"{public}: a public release is needed, and a full one to check it against."]
    key = key_in(full)
    if own.key_id and not (key and key.id == own.key_id):
        return [f"{full}: it has not the key of {public}, so they are not of the same cycle."]
    if own.key_id and key and not key.sealed(public):
        return [f"{public / SEAL}: the manifest was not sealed with the key of {full}."]
    originals = {file.sha256 for file in whole.files.values()}
    originals |= {key.digest(sha256) for sha256 in originals} if key else set()
    return [
        f"{public / name}: it does not come from a file of {full}."
        for name, file in own.files.items()
        if name.startswith(("results/", "resources/"))
        and (file.source or file.sha256) not in originals
    ]
