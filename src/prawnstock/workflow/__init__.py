"""Helpers for the Snakemake rules. They are loaded on every run, so they import nothing heavy."""

import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from prawnstock.atomic import remove_drafts
from prawnstock.errors import PrawnstockError
from prawnstock.layout import FAILURE_LOG, STORE, STUDY_CONFIG
from prawnstock.settings import StudySettings
from prawnstock.settings.fishery import setting_at
from prawnstock.study import load_fishery, validate
from prawnstock.tracking.basis import Basis
from prawnstock.tracking.lock import lock_study
from prawnstock.tracking.receipts import read_receipt, receipt_path
from prawnstock.tracking.steps import CLOSED_LOOP, REPORT, STEPS, Step, steps_of
from prawnstock.workflow.closing import closing_words
from prawnstock.workflow.outdated import (
    ADVISING,
    put_back,
    remove_empty_folders,
    set_aside,
    set_aside_stale,
)

Wildcards = Any
_NO_CAUSE = (
    "No job gave a cause. Unless you stopped the run, one was probably killed for want of memory "
    "or time: see Snakemake's messages above."
)


def tables(*names: str) -> list[str]:
    """The paths of some of a fishery's tables."""
    return [f"results/{{fishery}}/{name}.parquet" for name in names]


def stage(folder: str, names: str) -> list[str]:
    """The paths of some tables of one stage, whose names are separated by spaces."""
    return tables(*(f"{folder}/{name}" for name in names.split()))


def part_of(rule: str) -> str:
    """Where one of a rule's parts leaves its results."""
    return f"results/{{fishery}}/{STORE}/parts/{rule}.{{part}}-of-{{parts}}"


def log_of(rule: str) -> str:
    return f"results/{{fishery}}/logs/{rule}.log"


class Study:
    """The fisheries of the folder that Snakemake runs in. Bad settings end the run at once."""

    def __init__(self, config: dict[str, Any], workflow: Any) -> None:
        # On a cluster each job loads the Snakefile again, under the first process's lock.
        self._plans, self._workflow = workflow.is_main_process, workflow
        self._warm: Any = None
        self._keys: dict[str, set[str]] = {}
        self._due: set[str] = set()  # the fisheries in which the target needs a rule to run
        try:
            self._settings = validate(config, StudySettings, str(STUDY_CONFIG))
            self.fisheries = {
                name: Basis(name, load_fishery(name)) for name in self._settings.fisheries
            }
            if self._plans and not workflow.output_settings.dryrun:
                self._lock = lock_study(Path())
                self._set_aside_dropped_steps()
        except PrawnstockError as error:
            sys.exit(str(error))

    def _set_aside_dropped_steps(self) -> None:
        """No rule would ever replace the results of a section that was removed."""
        for basis in self.fisheries.values():
            for step in set(STEPS.values()) - set(basis.steps):
                set_aside(basis.folder, step.stage)
                if step != CLOSED_LOOP:  # whose stored results may yet be reused
                    receipt_path(basis.folder, step).unlink(missing_ok=True)

    def goals(self) -> list[str]:
        """One output of each step of each fishery."""
        return [
            (basis.folder / step.stage / step.goal).as_posix()
            for basis in self.fisheries.values()
            for step in basis.steps
        ]

    def goals_with_closed_loop(self, _: Wildcards) -> list[str]:
        """Snakemake calls this before it looks at other rules, and only if it is the target."""
        for basis in self.fisheries.values():
            basis.steps = steps_of(basis.settings)
        return self.goals()

    def provenance(self, rule: str, *keys: str) -> Callable[[Wildcards], str]:
        """A param with the rule's code, its files' digests, and just these settings."""
        self._keys[rule] = set(keys)
        return lambda wildcards: (
            self.fisheries[wildcards.fishery].provenance(STEPS[rule], keys).model_dump_json()
        )

    def trigger(self, rule: str) -> Callable[[Wildcards], str]:
        """An input that is rewritten whenever the rule's receipt no longer holds.

        Snakemake goes by time stamps and by its own notes, so it misses an older file with new
        bytes, a replaced result, and any change once .snakemake is lost. The receipt misses none.
        """

        def path(wildcards: Wildcards) -> str:
            basis, step = self.fisheries[wildcards.fishery], STEPS[rule]
            # Snakemake may list a folder once, and then miss a trigger that is added to it.
            trigger = basis.folder / STORE / "triggers" / rule / "due"
            if self._plans and not (self._holds(basis, step) and trigger.exists()):
                self._due.add(basis.name)
                trigger.parent.mkdir(parents=True, exist_ok=True)
                trigger.write_text(str(time.time_ns()))
                self.warm_up(rule, *[REPORT.rule] * (REPORT in basis.steps))
            return trigger.as_posix()

        return path

    def _holds(self, basis: Basis, step: Step) -> bool:
        """Whether its receipt is current, and is of the settings and tables that it now names.

        Snakemake's own check of those lasts only as long as .snakemake does.
        """
        receipt = read_receipt(basis.folder, step)
        return (
            receipt is not None
            and set(receipt.provenance.settings) == self._keys[step.rule]
            and not basis.dropped_inputs(receipt)
            and basis.is_current(step)
        )

    def parts(self, rule: str) -> list[str]:
        """The files that a rule's parts hand to it. With one part, it does the work itself."""
        step = STEPS[rule]
        count = self._settings.parts.get(step.stage, step.parts)  # type: ignore[call-overload]
        return [
            part_of(rule).format(fishery="{fishery}", part=i, parts=count)
            for i in range(count * (count > 1))
        ]

    def tables_if(self, key: str, *names: str) -> Callable[[Wildcards], list[str]]:
        """Inputs that a rule has only if the fishery has this setting or section."""

        def paths(wildcards: Wildcards) -> list[str]:
            present = setting_at(self.fisheries[wildcards.fishery].settings, key)
            return [path.format(fishery=wildcards.fishery) for path in tables(*names) if present]

        return paths

    def tables_of(self, folder: str, names: str) -> Callable[[Wildcards], list[str]]:
        """Inputs that a rule has only if the fishery has the stage that writes them."""

        def paths(wildcards: Wildcards) -> list[str]:
            present = any(step.stage == folder for step in self.fisheries[wildcards.fishery].steps)
            return [
                path.format(fishery=wildcards.fishery) for path in stage(folder, names) if present
            ]

        return paths

    def given(self, *inputs: str) -> list[Callable[[Wildcards], list[str]]]:
        """The ingested tables of whichever of these inputs the fishery has."""
        return [self.tables_if(f"inputs.{name}", f"ingest/{name}") for name in inputs]

    def tidy(self) -> None:
        """Clear what an earlier run that failed or was killed left behind."""
        for basis in self.fisheries.values():
            (basis.folder / FAILURE_LOG).unlink(missing_ok=True)
            remove_drafts(basis.folder)

    def set_aside_advice(self) -> None:
        """Before the first job, and so before Snakemake deletes a table that the advice rests on.

        What does not hold follows from a rule that has been triggered, so if the target needs
        it, a job is planned that puts it back or makes it again.
        """
        for name in self._due:
            set_aside_stale(self.fisheries[name])

    def put_back_advice(self) -> None:
        """After the last job, leave in outdated/ only what no longer holds."""
        for basis in self.fisheries.values():
            put_back(basis)
            remove_empty_folders(basis.folder)

    def warm_up(self, *rules: str) -> None:
        """Let the jobs of a local run share their imports, and begin on those of these rules."""
        workflow = self._workflow
        if (
            self._settings.share_imports
            and workflow.local_exec
            and not workflow.output_settings.dryrun
        ):
            from prawnstock.workflow import warm

            self._warm = self._warm or warm.start()
            for rule in rules if self._warm else ():
                warm.expect(self._warm, rule)

    def print_results(self) -> None:
        lines = [line for basis in self.fisheries.values() for line in closing_words(basis)]
        print("", *lines, "", sep="\n")
        _stop_waiting()

    def print_failures(self) -> None:
        """Repeat each cause below Snakemake's own output, where it is seen."""
        logs = [basis.folder / FAILURE_LOG for basis in self.fisheries.values()]
        causes = [path.read_text("utf-8") for path in logs if path.is_file()]
        for cause in causes or [_NO_CAUSE]:
            print(f"\n{cause}", file=sys.stderr)

    def withdraw_stale_advice(self) -> None:
        """A job that fails does so itself, but one that is killed cannot."""
        for basis in self.fisheries.values():
            stale = {step.stage for step in set(basis.steps) - set(basis.fresh_steps())}
            for name in stale.intersection(ADVISING):
                set_aside(basis.folder, name)


def _stop_waiting() -> None:
    """Snakemake leaves a timer for its next round of jobs, which holds up the exit by a second."""
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer) and str(
            getattr(thread.function, "__module__", "")
        ).startswith("snakemake."):
            thread.cancel()
