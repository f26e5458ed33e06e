"""Keyed digests, which stand for confidential files in a public release.

A plain digest confirms a guess at what it was made of. A keyed one does so only for someone who has
the key. Each cycle has its own key, so that whoever audits one year cannot test guesses at another.
"""

import hashlib
import hmac
import secrets
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from prawnstock.engine.atomic import replacing
from prawnstock.engine.layout import SECRET, file_digest
from prawnstock.engine.tracking.releases import KEY, MANIFEST, SEAL, read_manifest, release_folders
from prawnstock.errors import ArtifactError

_KEYED = "keyed-"
_KEY_BYTES = 32


@dataclass(frozen=True)
class Key:
    """The secret of one cycle. Its `id` is public, and is in both forms of the release."""

    id: str
    secret: bytes = field(repr=False)

    def digest(self, text: str) -> str:
        """HMAC-SHA-256, as of a plain digest."""
        return _KEYED + _hmac(self.secret, text).hex()

    def seal(self, release: Path) -> str:
        """What vouches for a public release: its manifest lists every other file."""
        return self.digest(file_digest(release / MANIFEST))

    def sealed(self, release: Path) -> bool:
        """Whether that public release was made with this key, and has kept its manifest."""
        try:
            return (release / SEAL).read_bytes().strip() == self.seal(release).encode()
        except OSError:
            return False


def is_keyed(digest: str | None) -> bool:
    return bool(digest and digest.startswith(_KEYED))


def stands_for(recorded: str, plain: str, key: Key | None) -> bool:
    """Whether a release's digest is of this. Without its key, a keyed one is of nothing known."""
    return recorded == (key.digest(plain) if key and is_keyed(recorded) else plain)


def key_for(study: Path, cycles: dict[str, str]) -> Key:
    """The key of a release of these cycles, by fishery. Its two forms may be made in any order."""
    for folder in release_folders(study):
        with suppress(ArtifactError):
            own = {name: found.cycle for name, found in read_manifest(folder).fisheries.items()}
            if own == cycles and (key := key_in(folder)):
                return key
    if not (study / SECRET).exists():
        with replacing(study / SECRET) as draft:
            (draft.parent / ".gitignore").write_text("*\n")
            draft.write_text(secrets.token_hex(_KEY_BYTES) + "\n")
    master = _read(study / SECRET)
    return _derived(master, _hmac(master, f"id {sorted(cycles.items())}").hex()[:32])


def key_in(release: Path) -> Key | None:
    """The key that a full release holds."""
    name = read_manifest(release).key_id
    return Key(name, _read(release / KEY)) if name and (release / KEY).is_file() else None


def key_of(public: Path, study: Path, others: Iterable[Path] = ()) -> Key | None:
    """A public release's key, from the study's secret or a full release. None if neither has it."""
    name = read_manifest(public).key_id
    if name is None or not (public / SEAL).is_file():
        return None

    def candidates() -> Iterator[Key | None]:
        with suppress(ArtifactError):
            yield _derived(_read(study / SECRET), name)
        for folder in [*others, *release_folders(study)]:
            with suppress(ArtifactError):
                yield key_in(folder)

    return next((key for key in candidates() if key and key.sealed(public)), None)


def _hmac(secret: bytes, text: str) -> bytes:
    return hmac.digest(secret, text.encode(), hashlib.sha256)


def _derived(master: bytes, name: str) -> Key:
    return Key(name, _hmac(master, f"key {name}"))


def _read(path: Path) -> bytes:
    with suppress(OSError, ValueError):
        if len(secret := bytes.fromhex(path.read_text("ascii"))) == _KEY_BYTES:
            return secret
    raise ArtifactError(
        f"{path}: it cannot be read as a key of {2 * _KEY_BYTES} hexadecimal digits. Restore it. "
        f"If it is the study's {SECRET.as_posix()}, you may instead delete it to get a new one."
    )
