"""Move results that no longer hold out of the way, without deleting them."""

import contextlib
from collections.abc import Iterable
from pathlib import Path

from prawnstock.engine.declaring import Stage
from prawnstock.engine.layout import FOLDER_STAMP, OUTDATED
from prawnstock.engine.stages import STEPS, step_writing
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.tracking.receipts import read_receipt, receipt_path

ADVISING = tuple(step.folder for step in STEPS.values() if step.holds_advice)


def set_aside(folder: Path, stage: str) -> None:
    """Move a stage's files to outdated/, over any that are there."""
    _move(_files(folder, stage), folder, folder / OUTDATED)


def _files(folder: Path, stage: str) -> list[str]:
    paths = (folder / stage).rglob("[!.]*")
    return [path.relative_to(folder).as_posix() for path in paths if path.is_file()]


def dropped_steps(basis: Basis) -> list[Stage]:
    """The steps that the fishery no longer has, and of which something is still in place."""
    return [
        step
        for step in STEPS.values()
        if step not in basis.steps
        and (
            _files(basis.folder, step.folder)
            or (not step.on_request and receipt_path(basis.folder, step).exists())
        )
    ]


def set_aside_dropped(basis: Basis) -> None:
    """No rule would ever replace the results of a section that was removed."""
    for step in dropped_steps(basis):
        set_aside(basis.folder, step.folder)
        if not step.on_request:  # whose stored results may yet be reused
            receipt_path(basis.folder, step).unlink(missing_ok=True)


def set_aside_stale(basis: Basis) -> None:
    """Set aside the advice that does not hold. Files that the user put beside it stay."""
    for step in set(basis.steps) - set(basis.fresh_steps()):
        if step.folder not in ADVISING:
            continue
        if receipt := read_receipt(basis.folder, step):
            _move(receipt.outputs, basis.folder, basis.folder / OUTDATED)
        else:
            set_aside(basis.folder, step.folder)


def set_aside_resting_on(folder: Path, changing: Stage) -> None:
    """Set aside the advice that was made, however indirectly, from a step's tables.

    Snakemake runs every job that follows from one that it runs, so none that it needs is lost.
    """
    reached = {changing}
    for step in STEPS.values():
        receipt = None if step == changing else read_receipt(folder, step)
        if receipt and reached.intersection(map(step_writing, receipt.provenance.inputs)):
            reached.add(step)
            if step.folder in ADVISING:
                # A file that differs may be new, from a job that no longer reads those tables.
                with contextlib.suppress(FileNotFoundError):  # another job is moving them
                    old = receipt.outputs.keys() - receipt.damaged(folder)
                    _move(old, folder, folder / OUTDATED)


def put_back(basis: Basis) -> None:
    """Bring back advice that holds after all. A run for some other target has no job to do so."""
    for step in basis.steps:
        receipt = read_receipt(basis.folder, step)
        if (
            receipt
            and not receipt.damaged(basis.folder / OUTDATED)
            and not basis.outdated(step, receipt)
            and set(map(step_writing, receipt.provenance.inputs)) <= set(basis.fresh_steps())
        ):
            _move(receipt.outputs, basis.folder / OUTDATED, basis.folder)


def discard(folder: Path, names: Iterable[str]) -> None:
    """Delete the copies in outdated/ of results that are back in place, or made again."""
    for name in names:
        (folder / OUTDATED / name).unlink(missing_ok=True)


def remove_empty_folders(folder: Path) -> None:
    """Those of outdated/. No job may be running."""
    (folder / OUTDATED / FOLDER_STAMP).unlink(missing_ok=True)
    for path in sorted((folder / OUTDATED).glob("**/"), reverse=True):
        with contextlib.suppress(OSError):  # it is not empty
            path.rmdir()


def _move(names: Iterable[str], source: Path, target: Path) -> None:
    """Those that are there. Several jobs may be moving the same files."""
    for name in names:
        if (source / name).is_file():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            with contextlib.suppress(FileNotFoundError):
                (source / name).replace(target / name)
                (source / name).unlink()  # renaming onto a link to the same file does nothing
