"""Move results that no longer hold out of the way, without deleting them."""

from pathlib import Path

from prawnstock.layout import OUTDATED

# The stages that hold advice: those that it is read from, and then it and what rests on it.
BEFORE_ADVICE = ("yields", "optimum", "thresholds")
FROM_ADVICE = ("advice", "comparison", "bridge", "sensitivities", "risk", "closed_loop", "report")
ADVISING = (*BEFORE_ADVICE, *FROM_ADVICE)


def set_aside(folder: Path, stage: str) -> None:
    """Move a stage's files to outdated/, over any that are there."""
    for path in [path for path in (folder / stage).rglob("[!.]*") if path.is_file()]:
        target = folder / OUTDATED / path.relative_to(folder)
        target.parent.mkdir(parents=True, exist_ok=True)
        target.unlink(missing_ok=True)  # renaming onto a link to the same file does nothing
        path.rename(target)
