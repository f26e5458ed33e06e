"""What the rules ask of a study while Snakemake plans.

It also plans for a dry run, for --dag and in each job on a cluster, so nothing here writes to one.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from prawnstock.engine.catalogue import is_outside
from prawnstock.engine.declaring import Stage
from prawnstock.engine.layout import (
    OUTDATED,
    SET_ASIDE,
    STORE,
)
from prawnstock.engine.settings.overrides import setting_at
from prawnstock.engine.stages import INGEST, OUTSIDE_INPUTS, STEPS, step_writing, steps_of
from prawnstock.engine.study import load_fishery, load_study
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.tracking.receipts import read_receipt
from prawnstock.engine.workflow.outdated import (
    dropped_steps,
)
from prawnstock.engine.workflow.paths import part_of, stage, tables
from prawnstock.engine.workflow.released import trigger_file
from prawnstock.errors import PrawnstockError
from snakemake_storage_plugin_prawnstock import RECEIPT

Wildcards = Any


class Plan:
    """The fisheries of the folder that Snakemake runs in. Bad settings end the run at once."""

    def __init__(self, config: dict[str, Any], storage: Any) -> None:
        self._storage = storage
        self._keys: dict[str, tuple[str, ...]] = {}
        # For each fishery and step that the target needs, whether its receipt fails to hold.
        self._due: dict[tuple[str, Stage], bool] = {}
        try:
            self._settings = load_study(overrides=config)
            # A study's own rules may read it, as they would after Snakemake's `configfile`.
            config.update(self._settings.model_dump(mode="json", exclude_unset=True))
            self.fisheries = {
                name: Basis(name, load_fishery(name)) for name in self._settings.fisheries
            }
        except PrawnstockError as error:
            sys.exit(str(error))

    def goals(self) -> list[str]:
        """One output of each step of each fishery."""
        return [
            (basis.folder / step.folder / step.goal).as_posix()
            for basis in self.fisheries.values()
            for step in basis.steps
        ]

    def goals_with_closed_loop(self, _: Wildcards) -> list[str]:
        """Snakemake calls this before it looks at other rules, and only if it is the target."""
        for basis in self.fisheries.values():
            basis.steps = steps_of(basis.settings)
        return self.goals()

    def everything(self, _: Wildcards) -> list[str]:
        """The goals, and what earlier runs left, as outputs of the rules of housekeeping.smk."""
        paths, folders = self.goals(), []
        for basis in self.fisheries.values():
            dropped = dropped_steps(basis)
            paths += [(basis.folder / SET_ASIDE).as_posix()] * bool(dropped)
            # The closed loop's tables may be another target, and so cannot have a second owner.
            names = [OUTDATED.name, *(step.folder for step in dropped if not step.on_request)]
            folders += [basis.folder / name for name in names]
        # Snakemake does not end until a second after it starts its last job. With ancient inputs
        # the target is no such job, but then it may not ask for one that is missing.
        if all(Path(path).exists() for path in paths):
            paths = [ancient(path) for path in paths]
        return [*paths, *(ancient(folder.as_posix()) for folder in folders if folder.is_dir())]

    def everything_with_closed_loop(self, wildcards: Wildcards) -> list[str]:
        self.goals_with_closed_loop(wildcards)
        return self.everything(wildcards)

    def provenance(self, rule: str, *keys: str) -> Callable[[Wildcards], str]:
        """A param with the rule's code, its files' digests, and the settings that it declares.

        A rule file that was copied from a release names the settings itself.
        """
        self._keys[rule], step = keys, STEPS[rule]

        def param(wildcards: Wildcards) -> str:
            basis = self.fisheries[wildcards.fishery]
            return basis.provenance(step, keys or basis.keys_of(step)).model_dump_json()

        return param

    def trigger(self, rule: str) -> Callable[[Wildcards], str | list[str]]:
        """The store and an input that is always new, both ancient while the receipt holds.

        Snakemake goes by time stamps and by its own notes, so it misses an older file with new
        bytes, a replaced result, and any change once .snakemake is lost. The receipt misses none.
        """

        def paths(wildcards: Wildcards) -> str | list[str]:
            basis, step = self.fisheries[wildcards.fishery], STEPS[rule]
            first = (basis.name, step) not in self._due
            if first:
                self._due[basis.name, step] = not self._holds(basis, step)
            due = self._due[basis.name, step]
            if self._storage is None:
                return trigger_file(basis.name, rule, due and first)
            inputs = [(basis.folder / STORE).as_posix(), self.always_new()]
            return inputs if due else [ancient(path) for path in inputs]

        return paths

    def always_new(self) -> str:
        """An input that makes its rule due. It is no file."""
        return self._storage.prawnstock(RECEIPT, retrieve=False)

    def _holds(self, basis: Basis, step: Stage) -> bool:
        """Whether its receipt is current, and is of the settings and tables that it now names.

        Snakemake's own check of those lasts only as long as .snakemake does.
        """
        receipt, keys = read_receipt(basis.folder, step), self._keys[step.rule]
        try:
            return (
                receipt is not None
                and step in basis.steps  # or else its results are about to be set aside
                and set(receipt.provenance.settings) == set(keys or basis.keys_of(step))
                and (bool(keys) or set(receipt.provenance.inputs) == basis.tables_for(step))
                and not basis.dropped_inputs(receipt)
                and basis.is_current(step)
            )
        except FileNotFoundError:  # a run that is under way has just removed a result
            return False

    def parts(self, rule: str) -> list[str]:
        """The files that a rule's parts hand to it. With one part, it does the work itself."""
        step = STEPS[rule]
        count = self._settings.parts.get(step.folder, step.parts)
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
            present = any(step.folder == folder for step in self.fisheries[wildcards.fishery].steps)
            return [
                path.format(fishery=wildcards.fishery) for path in stage(folder, names) if present
            ]

        return paths

    def given(self, *inputs: str) -> list[Callable[[Wildcards], list[str]]]:
        """The ingested tables of whichever of these inputs the fishery has."""
        return [self.tables_if(f"inputs.{name}", f"ingest/{name}") for name in inputs]

    def outside_tables(self, rule: str) -> Callable[[Wildcards], list[str]]:
        """What a rule reads that no rule file can name, since another package declares either."""
        step = STEPS[rule]

        def paths(wildcards: Wildcards) -> list[str]:
            basis = self.fisheries[wildcards.fishery]
            return [
                (basis.folder / f"{name}.parquet").as_posix()
                for name in sorted(basis.tables_for(step))
                if is_outside(step.package) or is_outside(step_writing(name).package)
            ]

        return paths

    def outside_inputs(self) -> list[str]:
        """The ingested tables of the inputs of other packages, if a fishery gives them."""
        given = {name for basis in self.fisheries.values() for name in basis.settings["inputs"]}
        return stage(INGEST.folder, " ".join(name for name in OUTSIDE_INPUTS if name in given))
