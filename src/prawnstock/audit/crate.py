"""A release described as an RO-Crate, which repositories and other tools can read."""

import mimetypes
from importlib import metadata
from pathlib import Path
from typing import Any

from rocrate.model import ContextEntity
from rocrate.rocrate import ROCrate

from prawnstock import __version__
from prawnstock.engine.artifacts import read_artifact
from prawnstock.engine.layout import file_digest, results_folder
from prawnstock.engine.stages import STEPS
from prawnstock.engine.tables import TABLES
from prawnstock.engine.tracking.keys import is_keyed
from prawnstock.engine.tracking.receipts import read_receipt
from prawnstock.engine.tracking.releases import MANIFEST, SEAL, Manifest
from prawnstock.engine.wording import listed

_FORMATS = {
    ".parquet": "application/vnd.apache.parquet",
    ".yaml": "application/yaml",
    ".qmd": "text/markdown",
}
_INSTALLED = "envs/installed.txt"


def crate_metadata(folder: Path, manifest: Manifest) -> dict[str, Any]:
    """ro-crate-metadata.json: each file with its digest, and each rule's run as an action."""
    crate = ROCrate()
    crate.name = f"Release {manifest.name}"
    crate.datePublished = manifest.created
    fisheries = [
        f"{name} ({'simulated' if f.simulated else 'real'} data)"
        for name, f in manifest.fisheries.items()
    ]
    sealed = (folder / SEAL).is_file()
    form = " Confidential files are left out, and listed by keyed digests." if sealed else ""
    crate.description = f"One cycle of the prawnstock assessment of {listed(fisheries)}.{form}"
    crate.license = "No licence is granted here. Each input remains under its originator's terms."

    def mention(identifier: str, kind: str, /, **properties: Any) -> ContextEntity:
        return crate.add(ContextEntity(crate, identifier, {"@type": kind, **properties}))

    entities = {}
    for name, file in manifest.files.items():
        properties = {
            "name": name,
            "identifier" if is_keyed(file.sha256) else "sha256": file.sha256,
        }
        if table := TABLES.get("/".join(Path(name).with_suffix("").parts[2:])):
            properties["description"] = f"Each row: {table.holds}."
        if file.included:
            kind = _FORMATS.get(Path(name).suffix) or mimetypes.guess_type(name)[0]
            properties |= {"contentSize": str((folder / name).stat().st_size)} | (
                {"encodingFormat": kind} if kind else {}
            )
            entities[name] = crate.add_file(folder / name, name, properties=properties)
        else:
            entities[name] = mention(
                f"#withheld-{len(entities)}",
                "CreativeWork",
                conditionsOfAccess="confidential",
                **properties,
            )
    crate.add_file(
        folder / MANIFEST,
        MANIFEST,
        properties={"encodingFormat": "application/json", "sha256": file_digest(folder / MANIFEST)},
    )
    if sealed:
        crate.add_file(folder / SEAL, SEAL, properties={"encodingFormat": "text/plain"})

    software = mention("#prawnstock", "SoftwareApplication", name="prawnstock", version=__version__)
    # With no home page, the nearest thing is the release's own list of what was installed.
    software["url"] = _home_page() or entities[_INSTALLED]
    for fishery, released in manifest.fisheries.items():
        results = results_folder(fishery).as_posix()
        for row in read_artifact(folder / results / "ingest/files.parquet").itertuples():
            entity = entities[released.inputs[row.file]]
            about = {
                "creditText": row.originator,
                "temporalCoverage": row.period.replace("-", "/"),
                "conditionsOfAccess": row.access,
            }
            for key, value in about.items():
                if value:
                    entity[key] = value
        for step in STEPS.values():
            if receipt := read_receipt(folder / results, step):
                read = [f"{results}/{table}.parquet" for table in receipt.provenance.inputs]
                read += [released.inputs.get(path, path) for path in receipt.provenance.files]
                action = mention(f"#{fishery}-{step.rule}", "CreateAction", name=step.rule)
                action["instrument"] = software
                action["object"] = [entities[name] for name in read if name in entities]
                action["result"] = [entities[f"{results}/{name}"] for name in receipt.outputs]
                crate.root_dataset.append_to("mentions", action)
    return crate.metadata.generate()


def _home_page() -> str | None:
    """The address that the installed package gives for itself, if any."""
    try:
        links = metadata.metadata("prawnstock").get_all("Project-URL") or []
    except metadata.PackageNotFoundError:
        return None
    pages = {
        label.strip().lower(): url.strip() for label, _, url in (s.partition(",") for s in links)
    }
    return pages.get("homepage") or next(iter(pages.values()), None)
