"""The manifests of a study's frozen releases."""

import datetime
from pathlib import Path
from typing import Final, Literal

from pydantic import BaseModel, ValidationError

from prawnstock.errors import ArtifactError
from prawnstock.layout import RELEASES
from prawnstock.wording import nearest

MANIFEST = "manifest.json"
CRATE = "ro-crate-metadata.json"
RELEASE_FORMAT: Final = 1
# What `diff` calls the results that are not yet released.
CURRENT = "current"


class ReleasedFile(BaseModel):
    """A file of a release. A public release lists those that it leaves out too."""

    sha256: str
    digest: str | None = None
    """An artifact's content digest."""
    included: bool = True


class ReleasedFishery(BaseModel):
    """A fishery of a release."""

    cycle: str
    """One digest of the files, settings and code that gave its advice."""
    simulated: bool
    year: int | None = None
    status: str | None = None
    """As in `advice/decision`."""
    matches: dict[str, list[str]]
    """The raw files that each path setting named."""
    inputs: dict[str, str]
    """Where the release keeps each of them."""


class Manifest(BaseModel):
    """releases/<name>/manifest.json."""

    format: Literal[1]
    name: str
    created: datetime.datetime
    public: bool
    fisheries: dict[str, ReleasedFishery]
    files: dict[str, ReleasedFile]
    """By path within the release."""


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        return Manifest.model_validate_json(path.read_bytes())
    except OSError as error:
        raise ArtifactError(
            f"{path} cannot be read ({error.strerror}). Restore it, or move the folder out of "
            f"{RELEASES} if it is not a release."
        ) from None
    except ValidationError as error:
        later = any(
            e["loc"] == ("format",) and e["type"] == "literal_error" for e in error.errors()
        )
        advice = "is from a later prawnstock. Upgrade" if later else "is damaged. Restore it"
        raise ArtifactError(f"{path} {advice} to open the release.") from None


def release_folders(study: Path) -> list[Path]:
    return sorted(path for path in (study / RELEASES).glob("[!.]*") if path.is_dir())


def find_release(name: str, study: Path) -> Path:
    """A release of this study by its name, or any release by its path."""
    for folder in (study / RELEASES / name, Path(name)):
        if (folder / MANIFEST).is_file():
            return folder
    names = [folder.name for folder in release_folders(study)]
    hint = nearest(name, names) if names else "The study has none."
    raise ArtifactError(f'There is no release "{name}". {hint}')
