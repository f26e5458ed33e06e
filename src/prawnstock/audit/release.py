"""Freeze a cycle under releases/<name>."""

import datetime
import json
import re
import shutil
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from prawnstock.artifacts import read_artifact
from prawnstock.atomic import draft_folder
from prawnstock.audit.crate import crate_metadata
from prawnstock.audit.verify import verify_results
from prawnstock.errors import ArtifactError, PrawnstockError
from prawnstock.frozen import settings_file
from prawnstock.layout import (
    BUNDLED,
    LOCK,
    RELEASES,
    STUDY_CONFIG,
    file_digest,
    fishery_config,
    matching_files,
    report_sources,
    results_folder,
)
from prawnstock.schemas import is_confidential
from prawnstock.tracking.basis import Basis
from prawnstock.tracking.lock import lock_study
from prawnstock.tracking.receipts import read_receipt, receipt_path
from prawnstock.tracking.releases import (
    CRATE,
    CURRENT,
    MANIFEST,
    RELEASE_FORMAT,
    Manifest,
    ReleasedFile,
    ReleasedFishery,
)
from prawnstock.wording import quoted

_NAME = re.compile(r"\w[\w. -]{0,79}(?<![. ])")


def make_release(name: str, fisheries: Sequence[Basis], study: Path, public: bool = False) -> Path:
    """Copy verified, current results with all that made them. Nothing is ever overwritten."""
    target = study / RELEASES / name
    if not _NAME.fullmatch(name) or name == CURRENT:
        raise PrawnstockError(
            f"{quoted(name)} cannot name a release. Use letters, digits, dots, spaces, - and _, "
            f"and not the word {CURRENT}."
        )
    with lock_study(study):
        if target.exists():
            raise PrawnstockError(
                f"{target} already exists, and a release is never overwritten. Choose another name."
            )
        if findings := [finding for basis in fisheries for finding in verify_results(basis)]:
            raise ArtifactError(
                "\n".join(
                    [
                        *findings,
                        "Nothing was released: the results are stale or damaged. Run the "
                        "workflow first.",
                    ]
                )
            )
        with draft_folder(target) as draft:
            packer = _Packer(draft)
            manifest = Manifest(
                format=RELEASE_FORMAT,
                name=name,
                created=datetime.datetime.now(datetime.UTC),
                public=public,
                fisheries={basis.name: _pack_fishery(packer, basis, public) for basis in fisheries},
                files={},
            )
            packer.write(
                STUDY_CONFIG.as_posix(), f"fisheries: {json.dumps(list(manifest.fisheries))}\n"
            )
            packer.copy(LOCK.as_posix(), BUNDLED / LOCK)
            installed = sorted(
                {f"{d.name}=={d.version}\n" for d in metadata.distributions()}, key=str.lower
            )
            packer.write("envs/installed.txt", "".join(installed))
            manifest.files = dict(sorted(packer.files.items()))
            (draft / MANIFEST).write_text(manifest.model_dump_json(indent=1) + "\n", "utf-8")
            (draft / CRATE).write_text(
                json.dumps(crate_metadata(draft, manifest), indent=1) + "\n", "utf-8"
            )
            for path in draft.rglob("*"):
                if path.is_file():
                    path.chmod(path.stat().st_mode & ~0o222)
            draft.rename(target)
    return target


class _Packer:
    """Copies files into the draft, and lists them for the manifest."""

    def __init__(self, draft: Path) -> None:
        self._draft = draft
        self.files: dict[str, ReleasedFile] = {}

    def _place(self, name: str) -> Path:
        (self._draft / name).parent.mkdir(parents=True, exist_ok=True)
        return self._draft / name

    def write(self, name: str, text: str) -> None:
        self._place(name).write_text(text, "utf-8")
        self.files[name] = ReleasedFile(sha256=file_digest(self._draft / name))

    def copy(self, name: str, source: Path, expected: ReleasedFile | None = None) -> None:
        """With `expected`, the copy must be the very file that was verified."""
        file = expected or ReleasedFile(sha256=file_digest(source))
        if name in self.files and self.files[name].included and not file.included:
            (self._draft / name).unlink()  # the stricter of two inputs that share a file decides
        elif name in self.files:
            return
        if file.included and file_digest(shutil.copyfile(source, self._place(name))) != file.sha256:
            raise ArtifactError(
                f"{source} changed while it was being copied. Nothing was released."
            )
        self.files[name] = file


def _pack_fishery(packer: _Packer, basis: Basis, public: bool) -> ReleasedFishery:
    inputs = basis.fishery.inputs.paths()
    all_open = not public or basis.fishery.inputs.all_public
    results = results_folder(basis.name)
    for step in basis.steps:
        receipt = read_receipt(basis.folder, step)
        packer.copy(receipt_path(results, step).as_posix(), receipt_path(basis.folder, step))
        for name, output in receipt.outputs.items() if receipt else ():
            shown = output.digest is None or not is_confidential(
                name.removesuffix(".parquet"), all_open
            )
            packer.copy(
                (results / name).as_posix(),
                basis.folder / name,
                ReleasedFile(**dict(output), included=shown),
            )
    packer.copy(fishery_config(basis.name).as_posix(), basis.study / fishery_config(basis.name))
    packer.write(settings_file(basis.name), json.dumps(basis.settings, indent=1) + "\n")
    for name, sha256 in basis.code_files.items():
        packer.copy(
            f"rules/{sha256[:12]}/{Path(name).name}",
            basis.study / name,
            ReleasedFile(sha256=sha256),
        )
    if basis.fishery.report:
        for name, source in report_sources(basis.study).items():
            packer.copy(f"reports/{name}", source)

    matches = {pattern: matching_files(pattern, basis.study) for pattern, _ in inputs}
    kept = {}
    for pattern, about in inputs:
        for path in matches[pattern]:
            sha256 = basis.raw_files[path]
            inside = Path(path).parts[0] == "resources" and ".." not in Path(path).parts
            kept[path] = (
                Path(path).as_posix() if inside else f"resources/{sha256[:12]}/{Path(path).name}"
            )
            shown = not public or about.access == "public"
            packer.copy(kept[path], basis.study / path, ReleasedFile(sha256=sha256, included=shown))
    found = {}
    if basis.fishery.advises:
        found = read_artifact(basis.folder / "advice/decision.parquet")[["year", "status"]].to_dict(
            "records"
        )[0]
    return ReleasedFishery(
        cycle=basis.cycle, simulated=basis.fishery.simulated, matches=matches, inputs=kept, **found
    )
