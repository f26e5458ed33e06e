"""Read a frozen release: its tables, its settings and what it found."""

import json
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from prawnstock.engine.artifacts import read_artifact
from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import file_digest, results_folder
from prawnstock.engine.settings.texts import texts_of, with_texts
from prawnstock.engine.study import validate
from prawnstock.engine.tables import TABLES, Tables, stage_tables
from prawnstock.engine.tracking.keys import Key
from prawnstock.engine.tracking.releases import MANIFEST, read_manifest
from prawnstock.errors import ArtifactError, SettingsError

_DISCLOSED = ("periods", "annual", "ledger")


def settings_file(fishery: str) -> str:
    """Where a release keeps every setting as it applied, defaults included."""
    return f"settings/{fishery}.json"


def table_file(fishery: str, name: str) -> str:
    """Where a release keeps an artifact."""
    return f"{results_folder(fishery).as_posix()}/{name}.parquet"


class Release:
    """A folder under releases/. Each file is checked against the manifest as it is read."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.name = folder, folder.name
        self.manifest = read_manifest(folder)
        for path in folder.rglob("*"):
            if path.is_symlink() and not path.resolve().is_relative_to(folder.resolve()):
                raise ArtifactError(
                    f"{path} is a link that leads outside the release, so that is not opened. "
                    "Put the file itself there."
                )

    def has(self, name: str) -> bool:
        return name in self.manifest.files and self.manifest.files[name].included

    def path(self, name: str) -> Path:
        path = self.folder / name
        if not self.has(name):
            raise ArtifactError(f"Release {self.name} does not include {name}.")
        if not path.is_file() or file_digest(path) != self.manifest.files[name].sha256:
            raise ArtifactError(
                f"{path} is missing, or is not the file that was released. Restore it."
            )
        return path

    def has_inputs(self, fishery: str) -> bool:
        """False if a public release leaves out any raw file."""
        return all(map(self.has, self.manifest.fisheries[fishery].inputs.values()))

    def has_table(self, fishery: str, name: str) -> bool:
        return self.has(table_file(fishery, name))

    def table(self, fishery: str, name: str) -> pd.DataFrame:
        return read_artifact(self.path(table_file(fishery, name)), name)

    def settings(self, fishery: str) -> Fishery:
        path = self.path(settings_file(fishery))
        values = json.loads(path.read_bytes())
        if isinstance(values, dict) and (unknown := values.keys() - Fishery.known_keys()):
            raise SettingsError(
                f'{path}: "{min(unknown)}" is a section of a later prawnstock, or of a method of '
                "another package. Upgrade prawnstock, or install that package, to open it."
            )
        return validate(values, Fishery, str(path))

    def originals(self, fishery: str, texts: Iterable[str], key: Key | None) -> dict[str, str]:
        """Those of the texts for which a public release has an alias, by that alias."""
        known = {key.digest(text): text for text in texts} if key else {}
        aliases = self.manifest.fisheries[fishery].aliases
        return {alias: known[digest] for alias, digest in aliases.items() if digest in known}

    def settings_beside(self, fishery: str, other: Fishery, key: Key | None) -> Fishery:
        """The settings, with each alias turned back into its text if `other` still has that."""
        own = self.originals(fishery, (text for _, text in texts_of(other)), key)
        return with_texts(self.settings(fishery), lambda _, text: own.get(text, text))

    def settings_on_own_inputs(self, fishery: str) -> Fishery:
        """The settings, with each path turned to the release's copies, relative to its folder."""
        values, kept = self.settings(fishery).plain(), self.manifest.fisheries[fishery]
        for copy in kept.inputs.values():
            self.path(copy)
        for table in filter(None, values["inputs"].values()):
            if "files" in table:
                table["files"] = [
                    file | {"path": kept.inputs[match]}
                    for file in table["files"]
                    for match in kept.matches[file["path"]]
                ]
            else:
                table["path"] = kept.inputs[table["path"]]
        return Fishery.model_validate(values)


def releases_among(files: Iterable[str], study: Path) -> list[Release]:
    """The releases whose manifests are among these files, oldest first."""
    releases = [
        Release(study / Path(name).parent)
        for name in files
        if name.startswith("releases/") and Path(name).name == MANIFEST
    ]
    return sorted(releases, key=lambda release: release.manifest.created)


def released_disclosures(
    releases: Iterable[Release], fishery: str, first_month: int = 1
) -> list[Tables]:
    """The catch and effort that each release showed. One of public inputs alone hid nothing, and
    one whose years start in another month has other periods.
    """
    return [
        shown
        for release in releases
        if (shown := _disclosed(release, fishery))
        and not release.settings(fishery).inputs.all_public
        and release.settings(fishery).calendar.first_month == first_month
    ]


def _disclosed(release: Release, fishery: str) -> Tables:
    """A data report with no `disclosure/` has only the periods, and only boat days count."""
    if release.has_table(fishery, "disclosure/periods"):
        return {name: release.table(fishery, f"disclosure/{name}") for name in _DISCLOSED}
    if not release.has_table(fishery, "data_report/periods"):
        return {}
    inputs = release.settings(fishery).inputs
    if not (inputs.logbook or inputs.boat_days):
        return {}
    periods = release.table(fishery, "data_report/periods").rename(columns={"effort": "boat_days"})
    return {name: TABLES[f"disclosure/{name}"].empty() for name in _DISCLOSED} | {
        "periods": periods
    }


def released_findings(releases: Iterable[Release], fishery: str, before_year: int) -> Tables:
    """`history/findings`. Where a year was released twice, the later release stands."""
    latest = {release.manifest.fisheries[fishery].year: release for release in releases}
    rows = []
    for year, release in latest.items():
        if year is not None and year < before_year:
            found = release.table(fishery, "advice/history")
            rows += [
                (year, r.below_limit, r.closed, release.name)
                for r in found[found["year"] == year].itertuples()
            ]
    return stage_tables(
        "history",
        findings=pd.DataFrame(sorted(rows), columns=list(TABLES["history/findings"].columns)),
    )
