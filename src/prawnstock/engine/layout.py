"""Where things are: the bundled workflow, and a study's files."""

import glob
import hashlib
from pathlib import Path, PureWindowsPath

from prawnstock.engine.wording import quoted
from prawnstock.errors import InputError

PACKAGE = Path(__file__).parents[1]
# A wheel carries the workflow and examples inside the package; a checkout has them at its root.
BUNDLED = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
SNAKEFILE = BUNDLED / "Snakefile"
STUDY_CONFIG = Path("config/config.yaml")
LOCK = Path("envs/requirements.lock")
RESULTS = Path("results")
RELEASES = Path("releases")
# What the keys of its releases are derived from. It is never copied into one.
SECRET = Path(".secret/key")
# Within the results. It may be deleted at any time.
COMPILED = Path(".compiled")
# Within a fishery's results.
FAILURE_LOG = Path("logs/failure.txt")
RUN_LOG = Path("logs/runs.jsonl")
RECEIPTS = Path("receipts")
STORE = Path(".store")
STORED_OUTPUTS = STORE / "outputs"
PARTS = Path(".parts")
OUTDATED = Path("outdated")
# An empty file, made by a run that sets aside the results of a removed section.
SET_ASIDE = Path(".set_aside")
# Within a part's folder.
MADE_FROM = "provenance.json"
# By which Snakemake dates a folder that is an output.
FOLDER_STAMP = ".snakemake_timestamp"
# Anything else in reports/ is ignored, so that a stray data file is never published with them.
_REPORT_SOURCE_TYPES = (".qmd", ".typ", ".css", ".png", ".jpg", ".svg")


def fishery_config(name: str) -> Path:
    """A fishery's settings, relative to the study folder."""
    return Path("config/fisheries") / f"{name}.yaml"


def results_folder(fishery: str) -> Path:
    """A fishery's results, relative to the study folder."""
    return RESULTS / fishery


def report_sources(study: Path) -> dict[str, Path]:
    """The report's sources by name. A file in the study's reports/ replaces the bundled one."""
    folders = (BUNDLED / "reports", study / "reports")
    paths = [path for folder in folders for path in folder.glob("[!.]*") if path.is_file()]
    found = {path.name: path for path in paths if path.suffix in _REPORT_SOURCE_TYPES}
    return dict(sorted(found.items()))


def inner_path(name: str) -> str:
    """A path from a record that someone else may have written, if it stays inside its folder."""
    path = PureWindowsPath(name)  # which takes either slash, and knows of drives
    if path.anchor or not path.parts or ".." in path.parts or "\0" in name:
        raise ValueError(f"{quoted(name)} leads outside its folder")
    return name


def matching_files(pattern: str, study: Path) -> list[str]:
    """The files that a `path` setting names, spelt as the setting spells them."""
    if (study / pattern).is_file():
        return [pattern]
    # Only * is special: brackets and question marks are common enough in names.
    stars_only = "*".join(glob.escape(part) for part in pattern.split("*"))
    found = [
        name
        for name in glob.glob(stars_only, root_dir=study)  # noqa: PTH207 - may be absolute
        if (study / name).is_file() and not Path(name).name.startswith("~$")  # Excel's lock files
    ]
    if not found:
        cause = "this is a folder" if (study / pattern).is_dir() else "there is no such file"
        raise InputError(f"{pattern}: {cause}. Put the file there, or correct its path setting.")
    return sorted(found)


def file_digest(path: Path) -> str:
    """The SHA-256 of a file's bytes."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
