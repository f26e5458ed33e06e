"""Make the results again from the raw files, and compare them with the stored ones."""

import shutil
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from prawnstock.artifacts import read_artifact
from prawnstock.artifacts.migrations import ADDED
from prawnstock.errors import ArtifactError, PrawnstockError
from prawnstock.frozen import Release
from prawnstock.layout import STUDY_CONFIG, fishery_config, results_folder
from prawnstock.pipeline import calculate
from prawnstock.running import run_workflow
from prawnstock.tracking.basis import Basis
from prawnstock.tracking.steps import CLOSED_LOOP

# Two machines round differently, and an optimiser passes that on.
RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE = 1e-6, 1e-9
# The last gradient is rounding noise, and overlapping splines share their effect almost freely.
LOOSER = {("assessment/fit", "max_gradient"): 1e-4, ("split/coefficients", "estimate"): 1e-3}
# A release keeps some inputs under other paths, which these tables mention.
_NAME_FILES = ("ingest/files", "ingest/rejected", "ingest/notes")
# Tables that gain rows as releases add quantities, and the columns that name those.
_GROW = {
    "assessment/derived": ["quantity"],
    "assessment/state": ["quantity"],
    "assessment/covariance": ["row", "column"],
    "advice/summary": ["quantity"],
    "advice/series": ["quantity"],
}


def recompute_results(basis: Basis, cores: int) -> list[str]:
    """Run the workflow on a copy of the settings, inputs and releases in a scratch folder."""
    files = [fishery_config(basis.name), *map(Path, [*basis.raw_files, *basis.code_files])]
    files = [path for path in files if not path.is_absolute()]
    with tempfile.TemporaryDirectory(prefix="prawnstock-") as top:
        # Deep enough that an input such as ../data/logbook.csv stays inside the scratch folder.
        scratch = Path(top, *["study"] * (1 + max(path.parts.count("..") for path in files)))
        for path in files:
            (scratch / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(basis.study / path, scratch / path)
        for folder in ("releases", "reports"):
            if (basis.study / folder).is_dir():
                shutil.copytree(basis.study / folder, scratch / folder, dirs_exist_ok=True)
        (scratch / STUDY_CONFIG).write_text(f'fisheries: ["{basis.name}"]\n')
        try:
            run_workflow(
                scratch, cores, [basis.name], "closed_loop" if CLOSED_LOOP in basis.steps else "all"
            )
        except PrawnstockError as error:
            return [f"{basis.folder}: it could not be made again. {error}"]
        fresh = scratch / results_folder(basis.name)
        findings = []
        for path in sorted(fresh.glob("[!.]*/*.parquet")):
            stored = basis.folder / path.relative_to(fresh)
            try:
                name = path.relative_to(fresh).with_suffix("").as_posix()
                findings += [
                    f"{stored}: {gap}"
                    for gap in gaps(name, read_artifact(stored), read_artifact(path))
                ]
            except ArtifactError as error:
                findings.append(str(error))
        return findings


def recompute_release(release: Release) -> list[str]:
    """Repeat each calculation from the release's own inputs and settings, with today's code."""
    findings = []
    for fishery, released in release.manifest.fisheries.items():
        folder = release.folder / results_folder(fishery)
        if not release.has_inputs(fishery):
            raise PrawnstockError(
                f"Release {release.name} is intact, but it cannot be made again: it is public, "
                "and lacks its confidential inputs."
            )
        try:
            history = (
                {}
                if released.status is None
                else {"history/findings": release.table(fishery, "history/findings")}
            )
            tables = calculate(
                release.settings_on_own_inputs(fishery), release.folder, tables=history
            )
            for name in sorted(set(tables) - set(_NAME_FILES)):
                if not release.has_table(fishery, name):
                    continue
                stored, fresh = release.table(fishery, name), tables[name]
                # A later prawnstock may have more to say.
                for column in ["message"] if name.endswith("/notes") else _GROW.get(name, []):
                    fresh = fresh[fresh[column].isin(stored[column])].reset_index(drop=True)
                unknown = [column for column in ADDED.get(name, ()) if stored[column].isna().all()]
                stored, fresh = stored.drop(columns=unknown), fresh.drop(columns=unknown)
                findings += [f"{folder / name}.parquet: {gap}" for gap in gaps(name, stored, fresh)]
        except PrawnstockError as error:
            findings.append(f"{folder}: it could not be made again. {error}")
    return findings


def gaps(name: str, stored: pd.DataFrame, fresh: pd.DataFrame) -> list[str]:
    """How two versions of a table differ beyond the tolerances: the first row of each column."""
    if stored.shape != fresh.shape or list(stored) != list(fresh):
        return [
            f"it has {len(stored):,} rows and {stored.shape[1]} columns; made again, it has "
            f"{len(fresh):,} and {fresh.shape[1]}."
        ]
    found = []
    for column in stored:
        old, new = stored[column], fresh[column]
        if pd.api.types.is_float_dtype(old) and pd.api.types.is_float_dtype(new):
            absolute = LOOSER.get((name, column), ABSOLUTE_TOLERANCE)
            same = np.isclose(old, new, RELATIVE_TOLERANCE, absolute, equal_nan=True)
        else:
            same = ((old == new).fillna(False) | (old.isna() & new.isna())).to_numpy(bool)
        if not same.all():
            row = int(same.argmin())
            found.append(
                f"row {row + 1} of {column} is {old.iloc[row]}; made again, it is {new.iloc[row]}."
            )
    return found
