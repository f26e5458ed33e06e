"""A scratch folder with what a fishery is made from, and nothing that it has made."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import yaml

from prawnstock.engine.layout import RELEASES, RESULTS, SECRET, STUDY_CONFIG, fishery_config
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.tracking.releases import release_folders

# Python, Snakemake and some libraries look for code and settings in the folder that they run in.
# So an input of a study that is not trusted keeps its place only if it is plainly data. The others
# get this before their paths.
MOVED = "inputs-of-the-received-study/"
_DATA_FOLDER = "resources"
_DATA_ENDINGS = (".csv", ".tsv", ".gz", ".xlsx", ".parquet", ".geojson")


@contextmanager
def scratch_study(basis: Basis, trust: bool) -> Iterator[Path]:
    """Without `trust`, the study's paths must already be known to stay inside it."""
    copies = {path: path for path in _records(basis)}
    settings = basis.fishery.plain()
    if trust:
        own = [*map(Path, [*basis.raw_files, *basis.code_files]), *_files_in("reports", basis)]
        copies |= {path: path for path in own if not path.is_absolute()}
    else:
        moved = _move_inputs(settings["inputs"])
        copies |= {Path(name): Path(name) for name in basis.raw_files if _is_plain_data(name)}
        copies |= {Path(MOVED, name): Path(name) for name in basis.raw_files if moved}
    with tempfile.TemporaryDirectory(prefix="prawnstock-") as top:
        # Deep enough that an input such as ../data/logbook.csv stays inside the scratch folder.
        scratch = Path(top, *["study"] * (1 + max(path.parts.count("..") for path in copies)))
        for target, source in copies.items():
            if (basis.study / source).is_file():  # the rule that reads it reports one that is not
                (scratch / target).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(basis.study / source, scratch / target)
        (scratch / fishery_config(basis.name)).parent.mkdir(parents=True, exist_ok=True)
        if settings != basis.settings:
            text = yaml.safe_dump(settings, sort_keys=False)
            (scratch / fishery_config(basis.name)).write_text(text, "utf-8")
        (scratch / STUDY_CONFIG).write_text(f'fisheries: ["{basis.name}"]\n')
        yield scratch


def _records(basis: Basis) -> list[Path]:
    """The files that are copied as they are, whether or not the study is trusted."""
    releases = [RELEASES / folder.name for folder in release_folders(basis.study)]
    return [
        fishery_config(basis.name),
        SECRET,  # which the bridge from a public release needs
        *(path for folder in releases for path in _files_in(folder, basis)),
    ]


def _files_in(folder: Path | str, basis: Basis) -> list[Path]:
    return [path.relative_to(basis.study) for path in (basis.study / folder).rglob("*")]


def _move_inputs(inputs: dict) -> bool:
    """Change the path settings that could name anything but plain data. True if there are any."""
    files = [
        file for table in filter(None, inputs.values()) for file in table.get("files", [table])
    ]
    odd = [file for file in files if not _is_plain_data(file["path"])]
    for file in odd:
        file["path"] = MOVED + file["path"]
    return bool(odd)


def _is_plain_data(path: str) -> bool:
    """Of a file, or of all that a pattern may match."""
    first, *rest = Path(os.path.normpath(path)).parts or (".",)
    if ".." in Path(path).parts or first.startswith(".") or (rest and "*" in first):
        return False
    if rest and first == _DATA_FOLDER:
        return True
    taken = (RESULTS.name, RELEASES.name, MOVED.rstrip("/"))
    return first.casefold() not in taken and path.casefold().endswith(_DATA_ENDINGS)
