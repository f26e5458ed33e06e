"""The manifests of a study's frozen releases."""

import datetime
from pathlib import Path
from typing import Final, Literal

from pydantic import BaseModel, ValidationError

from prawnstock.engine.layout import RELEASES
from prawnstock.engine.tracking.receipts import InnerPath
from prawnstock.engine.wording import nearest
from prawnstock.errors import ArtifactError

MANIFEST = "manifest.json"
CRATE = "ro-crate-metadata.json"
# A full release has the key, and a public one the seal that was made with it.
KEY, SEAL = "secret.key", "seal.txt"
RELEASE_FORMAT: Final = 2
# What `diff` calls the results that are not yet released.
CURRENT = "current"


class ReleasedFile(BaseModel):
    """A file of a release. A public one also lists those that it leaves out, by keyed digests."""

    sha256: str
    digest: str | None = None
    """An artifact's content digest."""
    included: bool = True
    source: str | None = None
    """For a public copy that differs from its original: the keyed SHA-256 of that."""


class ReleasedFishery(BaseModel):
    """A fishery of a release."""

    cycle: str
    """One digest of the files, settings and code that gave its advice. It may be keyed."""
    simulated: bool
    year: int | None = None
    status: str | None = None
    """As in `advice/decision`."""
    matches: dict[str, list[str]]
    """The raw files that each path setting named."""
    inputs: dict[str, InnerPath]
    """Where the release keeps each of them."""
    aliases: dict[str, str] = {}
    """For each alias in a public release's settings, the keyed digest of the text it replaces."""


class Manifest(BaseModel):
    """releases/<name>/manifest.json."""

    format: Literal[1, 2]
    name: str
    created: datetime.datetime
    public: bool
    key_id: str | None = None
    """Names the key of its digests. There is none in format 1, or if all inputs are public."""
    fisheries: dict[InnerPath, ReleasedFishery]
    files: dict[InnerPath, ReleasedFile]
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
        for fault in error.errors():
            if fault["type"] == "value_error":
                cause = fault["msg"].removeprefix("Value error, ")
                raise ArtifactError(f"{path}: {cause}, so the release is not opened.") from None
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
