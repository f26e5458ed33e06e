"""The public form of a fishery that has confidential inputs.

Its tables, receipts and settings are written anew, so that each digest in them is either of a file
that the release holds, or keyed.
"""

import hashlib
import json
from pathlib import Path

import yaml

from prawnstock.audit.packing import FullForm, Packer, as_json, place_of_input
from prawnstock.engine.artifacts import read_artifact, read_record, table_digest, write_artifact
from prawnstock.engine.frozen import settings_file
from prawnstock.engine.layout import file_digest, fishery_config
from prawnstock.engine.provenance import Provenance
from prawnstock.engine.settings.syntax import decoded
from prawnstock.engine.tables import Tables, is_confidential
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.tracking.keys import Key
from prawnstock.engine.tracking.receipts import Output, Receipt, receipt_path
from prawnstock.engine.tracking.releases import ReleasedFile, ReleasedFishery
from prawnstock.report.sharing import NEEDS, Screen


class PublicForm(FullForm):
    """Confidential files are left out, and the tables that stay are screened and rounded."""

    def __init__(self, packer: Packer, basis: Basis, key: Key) -> None:
        super().__init__(packer, basis)
        self.key, self.config = key, fishery_config(basis.name)
        self.outputs = {
            name.removesuffix(".parquet"): output
            for receipt in self.receipts.values()
            for name, output in receipt.outputs.items()
            if output.digest
        }
        self.screen = Screen(self._read(*NEEDS), basis.settings)
        self.settings = self.screen.settings(basis.settings, str(self.config))
        shared = [name for name in self.outputs if not is_confidential(name, inputs_public=False)]
        self.copies = self.screen.copies(self._read(*shared))
        self.digests = {name: key.digest(o.digest or "") for name, o in self.outputs.items()} | {
            name: table_digest(name, table) for name, table in self.copies.items()
        }

    def _read(self, *names: str) -> Tables:
        return {name: read_artifact(self.basis.folder / f"{name}.parquet", name) for name in names}

    def _place(self, table: str) -> str:
        return (self.results / f"{table}.parquet").as_posix()

    def pack(self) -> ReleasedFishery:
        entry, alias = super().pack(), self.screen.path
        changes = {
            "cycle": self.key.digest(entry.cycle),
            "matches": {
                alias(own): list(map(alias, paths)) for own, paths in entry.matches.items()
            },
            "inputs": {alias(path): kept for path, kept in entry.inputs.items()},
            "aliases": {new: self.key.digest(old) for old, new in self.screen.aliases.items()},
        }
        return entry.model_copy(update=changes)

    def pack_results(self) -> None:
        """The steps are in order, so a table is packed before any receipt that has its SHA-256."""
        files = self.packer.files
        for step, receipt in self.receipts.items():
            provenance, outputs = self._provenance(receipt.provenance), {}
            for name, output in receipt.outputs.items():
                if output.digest:
                    self._pack_table(name.removesuffix(".parquet"), provenance)
                else:  # the report was screened as it was made
                    self.copy_result(name, ReleasedFile(sha256=output.sha256))
                file = files[(self.results / name).as_posix()]
                outputs[name] = Output(sha256=file.sha256, digest=file.digest)
            footers = {name: files[self._place(name)].sha256 for name in receipt.input_sha256}
            public = Receipt(provenance=provenance, outputs=outputs, input_sha256=footers)
            self.packer.write(
                receipt_path(self.results, step).as_posix(),
                public.model_dump_json(indent=1) + "\n",
                self.key.digest(file_digest(receipt_path(self.basis.folder, step))),
            )

    def _pack_table(self, name: str, provenance: Provenance) -> None:
        place, keyed = self._place(name), self.key.digest(self.outputs[name].sha256)
        file = ReleasedFile(sha256=keyed, digest=self.digests[name], included=False)
        if name in self.copies:
            path = self.packer.place(place)
            write_artifact(path, name, self.copies[name], provenance)
            file = ReleasedFile(sha256=file_digest(path), digest=file.digest, source=keyed)
        self.packer.files[place] = file

    def _provenance(self, own: Provenance) -> Provenance:
        """An earlier release's files are confidential too: they have its plain digests."""
        closed = self.screen.closed_files
        files = {
            self.screen.path(path): self.key.digest(sha256)
            if path in closed or path.startswith("releases/")
            else sha256
            for path, sha256 in own.files.items()
        }
        changes = {
            "inputs": {name: self.digests[name] for name in own.inputs},
            "files": files,
            "settings": self.screen.settings(own.settings, str(self.config)),
        }
        return own.model_copy(update=changes)

    def pack_settings(self) -> None:
        """If the settings file has a label, even in a comment, its values stand in for it."""
        basis, path = self.basis, self.basis.study / self.config
        text = decoded(path.read_bytes())
        if self.settings == basis.settings and not self.screen.labels.fault(text):
            super().pack_settings()
            return
        self.packer.write(
            self.config.as_posix(),
            yaml.safe_dump(self.settings, sort_keys=False, allow_unicode=True),
            self.key.digest(file_digest(path)),
        )
        whole = hashlib.sha256(as_json(basis.settings).encode()).hexdigest()
        self.packer.write(settings_file(basis.name), as_json(self.settings), self.key.digest(whole))

    def pack_input(self, path: str) -> str:
        sha256, shown = self.basis.raw_files[path], path not in self.screen.closed_files
        file = ReleasedFile(sha256=sha256 if shown else self.key.digest(sha256), included=shown)
        kept = place_of_input(self.screen.path(path), file.sha256[-12:])
        self.packer.copy(kept, self.basis.study / path, file)
        return kept

    def scan(self) -> None:
        """Of the whole draft, other fisheries too. A report is read in its filled-in source."""
        draft = self.packer.draft
        for row in self._read("ingest/files")["ingest/files"].itertuples():
            if row.file not in self.screen.closed_files and f"ingest/{row.input}" in self.outputs:
                (table,) = self._read(f"ingest/{row.input}").values()  # it may be a workbook
                self.screen.check_table(table, f"{row.file}, which is set to be public")
        for path in sorted(path for path in draft.rglob("*") if path.is_file()):
            name = path.relative_to(draft)
            place = f"{name.as_posix()} of the release"
            self.screen.check(name.as_posix(), f"The name of {place}")
            if name.parts[0] == "results" and path.suffix == ".parquet":
                self.screen.check_table(read_artifact(path), place)
                self.screen.check_values(read_record(path), place)
            elif name.parts[0] != "resources" and path.suffix == ".json":
                self.screen.check_values(json.loads(path.read_bytes()), place)
            elif name.parts[0] != "envs" and path.suffix not in (".html", ".pdf"):
                self.screen.check_lines(_text(path), place)


def _text(path: Path) -> str:
    """Nothing, of a file that is not text."""
    data = path.read_bytes()
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16", "replace")
    return "" if b"\0" in data else data.decode("utf-8", "replace")
