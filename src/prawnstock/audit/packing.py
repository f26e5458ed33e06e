"""Copy a fishery's results, and all that made them, into the draft of a release."""

import json
import shutil
from pathlib import Path

from prawnstock.engine.artifacts import read_artifact
from prawnstock.engine.frozen import settings_file
from prawnstock.engine.layout import (
    file_digest,
    fishery_config,
    matching_files,
    results_folder,
)
from prawnstock.engine.tracking.basis import Basis, report_sources_of
from prawnstock.engine.tracking.receipts import read_receipt, receipt_path
from prawnstock.engine.tracking.releases import ReleasedFile, ReleasedFishery
from prawnstock.errors import ArtifactError


class Packer:
    """Puts files into the draft, and lists them for the manifest."""

    def __init__(self, draft: Path) -> None:
        self.draft = draft
        self.files: dict[str, ReleasedFile] = {}

    def place(self, name: str) -> Path:
        (self.draft / name).parent.mkdir(parents=True, exist_ok=True)
        return self.draft / name

    def write(self, name: str, text: str, source: str | None = None) -> None:
        self.place(name).write_text(text, "utf-8")
        self.files[name] = ReleasedFile(sha256=file_digest(self.draft / name), source=source)

    def copy(self, name: str, source: Path, expected: ReleasedFile | None = None) -> None:
        """With `expected`, the copy must be the very file that was verified."""
        file = expected or ReleasedFile(sha256=file_digest(source))
        if name in self.files and self.files[name].included and not file.included:
            (self.draft / name).unlink()  # the stricter of two inputs that share a file decides
        elif name in self.files:
            return
        if file.included and file_digest(shutil.copyfile(source, self.place(name))) != file.sha256:
            raise ArtifactError(
                f"{source} changed while it was being copied. Nothing was released."
            )
        self.files[name] = file


class FullForm:
    """A fishery with every file as it is."""

    def __init__(self, packer: Packer, basis: Basis) -> None:
        self.packer, self.basis, self.results = packer, basis, results_folder(basis.name)
        self.receipts = {
            step: receipt for step in basis.steps if (receipt := read_receipt(basis.folder, step))
        }

    def pack(self) -> ReleasedFishery:
        """Put it in the draft, and give its entry in the manifest."""
        basis, packer = self.basis, self.packer
        self.pack_results()
        self.pack_settings()
        for name, sha256 in basis.code_files.items():
            packer.copy(
                place_of_rule(name, sha256), basis.study / name, ReleasedFile(sha256=sha256)
            )
        if basis.fishery.report:
            for name, source in report_sources_of(basis.settings, basis.study).items():
                packer.copy(f"reports/{name}", source)
        patterns = [pattern for pattern, _ in basis.fishery.inputs.paths()]
        matches = {pattern: matching_files(pattern, basis.study) for pattern in patterns}
        inputs = {path: self.pack_input(path) for paths in matches.values() for path in paths}
        found = {}
        if basis.fishery.advises:
            decision = read_artifact(basis.folder / "advice/decision.parquet")
            (found,) = decision[["year", "status"]].to_dict("records")
        return ReleasedFishery(
            cycle=basis.cycle,
            simulated=basis.fishery.simulated,
            matches=matches,
            inputs=inputs,
            **found,
        )

    def pack_results(self) -> None:
        for step, receipt in self.receipts.items():
            self.packer.copy(
                receipt_path(self.results, step).as_posix(), receipt_path(self.basis.folder, step)
            )
            for name, output in receipt.outputs.items():
                self.copy_result(name, ReleasedFile(**dict(output)))

    def copy_result(self, name: str, file: ReleasedFile) -> None:
        self.packer.copy((self.results / name).as_posix(), self.basis.folder / name, file)

    def pack_settings(self) -> None:
        basis, config = self.basis, fishery_config(self.basis.name)
        self.packer.copy(config.as_posix(), basis.study / config)
        self.packer.write(settings_file(basis.name), as_json(basis.settings))

    def pack_input(self, path: str) -> str:
        """Gives where the release keeps it."""
        sha256 = self.basis.raw_files[path]
        kept = place_of_input(path, sha256[:12])
        self.packer.copy(kept, self.basis.study / path, ReleasedFile(sha256=sha256))
        return kept

    def scan(self) -> None:
        """Stop if the finished draft holds what this form may not. The full one may hold all."""


def place_of_input(path: str, folder: str) -> str:
    """Where a release keeps an input. One from outside resources/ goes in `folder`."""
    parts = Path(path).parts
    inside = parts[0] == "resources" and ".." not in parts
    return Path(path).as_posix() if inside else f"resources/{folder}/{parts[-1]}"


def place_of_rule(path: str, sha256: str) -> str:
    """Where a release keeps a file of the study's own Python."""
    return f"rules/{sha256[:12]}/{Path(path).name}"


def as_json(values: object) -> str:
    return json.dumps(values, indent=1) + "\n"
