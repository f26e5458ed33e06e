"""Keep the paths of a study that is not trusted within its folder."""

import os
from pathlib import Path

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import (
    RELEASES,
    SECRET,
    STUDY_CONFIG,
    fishery_config,
    matching_files,
    results_folder,
)
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.wording import quoted
from prawnstock.errors import InputError

_SHARED = (STUDY_CONFIG.parent, RELEASES, SECRET)
_REMEDY = "It is followed only with --trust."


def require_own_folders(study: Path) -> None:
    """Raise if a link leads out of the settings, releases or secret, which all fisheries share."""
    if findings := _odd_files(study, *_SHARED):
        raise InputError("\n".join(findings))


def paths_outside(basis: Basis) -> list[str]:
    """The settings and links that lead out of the study. No file is opened."""
    study, place = basis.study, basis.study / fishery_config(basis.name)
    folders = (*_SHARED, results_folder(basis.name), Path("reports"))
    return [
        *_odd_files(study, *folders),
        *(f"{place}, {fault} {_REMEDY}" for fault in settings_outside(basis.fishery, study)),
    ]


def settings_outside(fishery: Fishery, folder: Path) -> list[str]:
    """Each path setting that leads out of the folder, with its section."""
    paths = [("inputs", pattern) for pattern, _ in fishery.inputs.paths()]
    for key, section in (("mse.rules", fishery.mse), ("advice.function", fishery.advice)):
        paths += [(key, name) for name in (section.code_files() if section else ())]
    return [
        f"{section}: {quoted(pattern, 200)} leads outside {folder.resolve().name}."
        for section, pattern in paths
        if _leaves(Path(pattern), folder)
        or any(_leaves(Path(name), folder) for name in _matches(pattern, folder))
    ]


def _matches(pattern: str, folder: Path) -> list[str]:
    try:
        return matching_files(pattern, folder)
    except InputError:
        return []  # ingestion reports it


def _leaves(path: Path, folder: Path) -> bool:
    """As it is written, or through a link."""
    if path.anchor or "\0" in str(path) or ".." in Path(os.path.normpath(path)).parts:
        return True
    return not Path(os.path.realpath(folder / path)).is_relative_to(folder.resolve())


def _odd_files(study: Path, *folders: Path) -> list[str]:
    """Links that lead out, and pipes or devices, whose reading would never end."""
    pending, seen, findings = list(folders), set(), []
    while pending:
        path = pending.pop()
        if _leaves(path, study):
            findings.append(f"{study / path}: it leads outside the study. {_REMEDY}")
        elif (study / path).is_dir():
            if (real := (study / path).resolve()) not in seen:
                seen.add(real)
                pending += [path / child.name for child in real.iterdir()]
        elif (study / path).exists() and not (study / path).is_file():
            findings.append(f"{study / path}: it is not an ordinary file.")
    return sorted(findings)
