"""Freeze a cycle under releases/<name>."""

import datetime
import json
import re
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from prawnstock.audit.crate import crate_metadata
from prawnstock.audit.packing import FullForm, Packer
from prawnstock.audit.public import PublicForm
from prawnstock.audit.verify import verify_results
from prawnstock.engine.atomic import draft_folder
from prawnstock.engine.layout import BUNDLED, LOCK, RELEASES, STUDY_CONFIG
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.tracking.keys import key_for
from prawnstock.engine.tracking.lock import lock_study
from prawnstock.engine.tracking.releases import (
    CRATE,
    CURRENT,
    KEY,
    MANIFEST,
    RELEASE_FORMAT,
    SEAL,
    Manifest,
)
from prawnstock.engine.wording import quoted
from prawnstock.errors import ArtifactError, PrawnstockError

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
            packer, key = Packer(draft), None
            secret = [basis for basis in fisheries if not basis.fishery.inputs.all_public]
            if secret:
                key = key_for(study, {basis.name: basis.cycle for basis in fisheries})
            forms = {
                basis.name: PublicForm(packer, basis, key)
                if key and public and basis in secret
                else FullForm(packer, basis)
                for basis in fisheries
            }
            manifest = Manifest(
                format=RELEASE_FORMAT,
                name=name,
                created=datetime.datetime.now(datetime.UTC),
                public=public,
                key_id=key.id if key else None,
                fisheries={fishery: form.pack() for fishery, form in forms.items()},
                files={},
            )
            if key and not public:
                packer.write(KEY, key.secret.hex() + "\n")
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
            if key and public:
                (draft / SEAL).write_text(key.seal(draft) + "\n")
            (draft / CRATE).write_text(
                json.dumps(crate_metadata(draft, manifest), indent=1) + "\n", "utf-8"
            )
            for form in forms.values():
                form.scan()
            for path in draft.rglob("*"):
                if path.is_file():
                    path.chmod(path.stat().st_mode & ~0o222)
            draft.rename(target)
    return target
