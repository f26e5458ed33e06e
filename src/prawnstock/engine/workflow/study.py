"""What a run does before its first job and after its last. Only these hooks take the lock."""

import contextlib
import gc
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from prawnstock.engine.atomic import remove_drafts
from prawnstock.engine.layout import (
    FAILURE_LOG,
    FOLDER_STAMP,
    RECEIPTS,
    SET_ASIDE,
    STORE,
)
from prawnstock.engine.stages import REPORT
from prawnstock.engine.tracking.lock import lock_study
from prawnstock.engine.workflow import warm
from prawnstock.engine.workflow.closing import closing_words
from prawnstock.engine.workflow.forcing import forget, is_forced
from prawnstock.engine.workflow.handover import ADDRESS
from prawnstock.engine.workflow.outdated import (
    ADVISING,
    put_back,
    remove_empty_folders,
    set_aside,
    set_aside_dropped,
    set_aside_stale,
)
from prawnstock.engine.workflow.plan import Plan
from prawnstock.errors import PrawnstockError

_NO_CAUSE = (
    "No job gave a cause. Unless you stopped the run, one was probably killed for want of memory "
    "or time: see Snakemake's messages above."
)
_OVERTAKEN = "Another run changed the study while this one was being planned. Run it again."


class Study(Plan):
    """The Snakefile's one object."""

    def __init__(self, config: dict[str, Any], workflow: Any, storage: Any = None) -> None:
        """The arguments are the Snakefile's globals of those names."""
        # A cluster's job inherits this, and must not hand its work out of its allocation.
        os.environ.pop(ADDRESS, None)
        super().__init__(config, storage)
        self._workflow = workflow
        self._lock: Any = None
        self._warm: subprocess.Popen | None = None
        self._planned_from = self._receipts()
        # What has been imported lasts to the end, where searching it for garbage takes 0.4 s.
        gc.freeze()

    def _receipts(self) -> dict[Path, bytes]:
        folders = [basis.folder / RECEIPTS for basis in self.fisheries.values()]
        found = {}
        for path in (path for folder in folders for path in folder.glob("[!.]*.json")):
            with contextlib.suppress(OSError):  # one that cannot be read counts as none
                found[path] = path.read_bytes()
        return found

    def start(self) -> None:
        """Before the first job of a run."""
        self._take_lock()
        self.warm_up()
        self.tidy()
        self.forget_forced()
        self.set_aside_advice()

    def _take_lock(self) -> None:
        """It lasts as long as the process."""
        if self._lock:
            return
        try:
            self._lock = lock_study(Path())
        except PrawnstockError as error:
            sys.exit(str(error))
        if self._receipts() != self._planned_from:
            sys.exit(_OVERTAKEN)

    def tidy(self) -> None:
        """Clear what was left by a run that failed, was killed, or had other settings."""
        self._take_lock()
        for basis in self.fisheries.values():
            (basis.folder / FAILURE_LOG).unlink(missing_ok=True)
            remove_drafts(basis.folder)
            set_aside_dropped(basis)
            _adopt_store(basis.folder)

    def forget_forced(self) -> None:
        """So that a job that is forced computes its results, wherever it runs."""
        for name, step in self._due:
            if is_forced(self._workflow.dag_settings, self.fisheries[name].folder, step):
                forget(self.fisheries[name].folder, step)

    def set_aside_advice(self) -> None:
        """Before the first job, and so before Snakemake deletes a table that the advice rests on.

        What does not hold follows from a rule that has been triggered, so if the target needs
        it, a job is planned that puts it back or makes it again.
        """
        for name in {name for (name, _), due in self._due.items() if due}:
            set_aside_stale(self.fisheries[name])

    def put_back_advice(self) -> None:
        """After the last job, leave in outdated/ only what no longer holds."""
        for basis in self.fisheries.values():
            put_back(basis)
            remove_empty_folders(basis.folder)
            (basis.folder / SET_ASIDE).unlink(missing_ok=True)

    def warm_up(self, *rules: str) -> None:
        """Let local jobs share their imports. Begin on those of these rules and of the due ones."""
        if not self._settings.share_imports:
            return
        self._warm = self._warm or warm.start()
        coming = {step.rule for (_, step), due in self._due.items() if due}
        if coming and any(step == REPORT for _, step in self._due):
            coming.add(REPORT.rule)
        for rule in coming.union(rules):
            if self._warm:
                warm.expect(self._warm, rule)

    def print_results(self) -> None:
        self._cool_down()
        lines = [line for basis in self.fisheries.values() for line in closing_words(basis)]
        print("", *lines, "", sep="\n")

    def print_failures(self) -> None:
        """Repeat each cause below Snakemake's own output, where it is seen."""
        self._cool_down()
        logs = [basis.folder / FAILURE_LOG for basis in self.fisheries.values()]
        causes = [path.read_text("utf-8") for path in logs if path.is_file()]
        for cause in causes or [_NO_CAUSE]:
            print(f"\n{cause}", file=sys.stderr)

    def _cool_down(self) -> None:
        if self._warm:
            warm.stop(self._warm)
            self._warm = None

    def withdraw_stale_advice(self) -> None:
        """A job that fails does so itself, but one that is killed cannot."""
        for basis in self.fisheries.values():
            stale = {step.folder for step in set(basis.steps) - set(basis.fresh_steps())}
            for name in stale.intersection(ADVISING):
                set_aside(basis.folder, name)


def _adopt_store(folder: Path) -> None:
    """Make a store from before it was an output like one that its rule made.

    With no stamp, Snakemake dates it by its last change, and refuses any result that is older.
    """
    if (folder / STORE).is_dir() and not (folder / STORE / FOLDER_STAMP).exists():
        for unused in ("triggers", "parts"):
            shutil.rmtree(folder / STORE / unused, ignore_errors=True)
        (folder / STORE / FOLDER_STAMP).touch()
