"""The workflow's stages in order, and which of them a fishery has."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from prawnstock.engine.catalogue import METHODS, is_outside
from prawnstock.engine.declaring import Heading, Method, Read, Stage
from prawnstock.engine.settings.overrides import setting_at
from prawnstock.errors import DeclarationError


def _in_order(stages: Iterable[Stage]) -> list[Stage]:
    """Each after those that it reads. The calculation comes first, and the report last."""
    waiting = sorted(stages, key=lambda stage: (not stage.feeds_advice, bool(stage.documents)))
    ordered: list[Stage] = []
    while waiting:
        unmade = {stage.folder for stage in waiting}
        ready = [s for s in waiting if not unmade & {read.folder for read in s.reads}]
        if not ready or (ready[0].documents and len(waiting) > 1):
            stuck = next(stage for stage in reversed(waiting) if stage not in ready)
            raise DeclarationError(stuck.package, f"{stuck.rule} rests on its own tables")
        ordered.append(waiting.pop(waiting.index(ready[0])))
    return ordered


def _sections_of(stages: Iterable[Stage]) -> list[str]:
    """Those that these stages name, as they come."""
    keys = [key for stage in stages for key in (*stage.settings, *stage.needs)]
    return list(dict.fromkeys(name.partition(".")[0] for key in keys for name in key.split("|")))


_DECLARED = _in_order(stage for method in METHODS for stage in method.stages)
_BY_NAME = {heading.name: heading for method in METHODS for heading in method.headings}
HEADINGS: dict[str, Heading] = {
    name: _BY_NAME[name] for name in [*_sections_of(_DECLARED), *_BY_NAME] if name in _BY_NAME
}
INPUTS = {
    given.name: given
    for given in sorted((i for m in METHODS for i in m.inputs), key=lambda given: given.position)
}
_OUTSIDE = [method for method in METHODS if is_outside(method.package)]
OUTSIDE_SECTIONS = [heading.name for method in _OUTSIDE for heading in method.headings]
OUTSIDE_INPUTS = [given.name for method in _OUTSIDE for given in method.inputs]
_FEEDING = _sections_of(stage for stage in _DECLARED if stage.feeds_advice)
# Sections that examine or show the results, and do not change them.
PRESENTATION_SECTIONS = tuple(name for name in HEADINGS if name not in _FEEDING)
# The settings that the advice is calculated from. Confidentiality decides only what is shown.
CALCULATION_KEYS = ["simulated", *(key for key in _FEEDING if key != "confidentiality")]


def _completed(stage: Stage) -> Stage:
    """With what follows from the other declarations."""
    writes, reads, keys = list(stage.writes), list(stage.reads), list(stage.settings)
    writes += [t for m in METHODS for t in m.tables if t.name.startswith(f"{stage.folder}/")]
    if stage.repeats:
        keys = [*CALCULATION_KEYS, *keys]
    if stage.repeats == "from tables":  # a change of settings may call for any of them
        reads += [replace(r, when="") for s in _DECLARED if s.feeds_advice for r in s.reads]
    if stage.documents:
        reads += [_shown(other) for other in _DECLARED if other.writes and other.shown != ""]
        keys += [name for name in HEADINGS if name not in _DECLARED[0].settings]
    return replace(stage, writes=writes, reads=_merged(reads), settings=list(dict.fromkeys(keys)))


def _shown(stage: Stage) -> Read:
    every = " ".join(table.name.partition("/")[2] for table in stage.writes)
    return Read(stage.folder, stage.shown or every)


def _merged(reads: Iterable[Read]) -> list[Read]:
    names: dict[tuple[str, str], dict[str, None]] = {}
    for read in reads:
        names.setdefault((read.folder, read.when), {}).update(dict.fromkeys(read.names.split()))
    return [Read(folder, " ".join(own), when) for (folder, when), own in names.items()]


STEPS = {stage.rule: _completed(stage) for stage in _DECLARED}
INGEST, *_, REPORT = STEPS.values()
# From the files to the TAE.
CALCULATION = [step for step in STEPS.values() if step.feeds_advice]
PRESENTATION = [step for step in STEPS.values() if not step.feeds_advice]


def _met(need: str, settings: Mapping[str, Any]) -> bool:
    return any(setting_at(settings, key) is not None for key in need.split("|"))


def steps_of(settings: Mapping[str, Any]) -> list[Stage]:
    """The steps of a fishery, from `Fishery.plain()`."""
    return [
        step
        for step in STEPS.values()
        if all(_met(need, settings) for need in step.needs)
        and not (step.unless and step.unless(settings))
    ]


def tables_read(
    reads: Iterable[Read], settings: Mapping[str, Any], steps: Sequence[Stage]
) -> set[str]:
    """Which of these tables a fishery with these settings and steps has."""

    def has(table: str, when: str) -> bool:
        folder, _, name = table.partition("/")
        if not when and folder == INGEST.folder and name in INPUTS:
            when = f"inputs.{name}"
        return bool(setting_at(settings, when)) if when else step_writing(table) in steps

    return {table for read in reads for table in read.tables if has(table, read.when)}


def upstream(step: Stage) -> list[Stage]:
    """The steps that it may rest on, however indirectly."""
    folders = {read.folder for read in step.reads}
    for earlier in reversed(STEPS.values()):
        if earlier.folder in folders:
            folders |= {read.folder for read in earlier.reads}
    return [other for other in STEPS.values() if other.folder in folders]


def outside_methods(settings: Mapping[str, Any]) -> list[Method]:
    """The methods of other packages that a fishery uses. The rest leave no mark on its results."""
    return [
        method
        for method in _OUTSIDE
        if any(_met(heading.name, settings) for heading in method.headings)
        or any(_met(f"inputs.{given.name}", settings) for given in method.inputs)
    ]


def idle_sections(settings: Mapping[str, Any]) -> dict[str, list[str]]:
    """The reviews that the settings have and no step uses, each with what it would need."""
    used = {need for step in steps_of(settings) for need in step.needs}
    return {
        name: [need.replace("|", " or ") for need in step.needs if not _met(need, settings)]
        for step in PRESENTATION
        for name in step.needs
        if name in PRESENTATION_SECTIONS and _met(name, settings) and name not in used
    }


def reaches_advice(step: Stage, setting: Callable[[str], Any]) -> bool:
    """Whether the advice rests on a step. `setting` gives the value of a dotted key."""
    return step.feeds_advice and (not step.feeds_if or bool(setting(step.feeds_if)))


def stages_to_advice(settings: Mapping[str, Any]) -> set[str]:
    """The stages that a repeat of the calculation needs. The history of releases is not one."""
    return {
        step.folder
        for step in steps_of(settings)
        if not step.stored_only and reaches_advice(step, lambda key: setting_at(settings, key))
    }


def step_writing(table: str) -> Stage:
    """The step whose folder holds this table or file."""
    return _BY_FOLDER[table.partition("/")[0]]


_BY_FOLDER = {step.folder: step for step in STEPS.values()}
