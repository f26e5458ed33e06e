"""The sections, inputs and keys of a study that change nothing."""

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel

from prawnstock.engine.wording import listed
from prawnstock.harvest.combinations import why_idle
from prawnstock.review.idle.table import IDLE

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery

# Ingestion itself uses these, and a study may end there.
_STARTING_POINTS = ("logbook", "grid", "regions", "catch", "annual_catch", "boat_days", "fleets")


def idle_settings(fishery: "Fishery") -> Iterator[str]:
    """A remark for each. A key that has its default, or that a sensitivity uses, gets none."""
    from prawnstock.engine import stages  # which is made from the declarations

    plain = fishery.plain()
    for section, needs in stages.idle_sections(plain).items():
        cause = f"without {listed(needs)}" if needs else why_idle(section, plain.get)
        yield f'The section "{section}" has no effect {cause}.'
    own = [step for step in stages.steps_of(plain) if not (step.repeats or step.documents)]
    read = {table for step in own for reads in step.reads for table in reads.tables}
    for name in fishery.inputs.tables():
        if name not in _STARTING_POINTS and f"ingest/{name}" not in read:
            yield f"inputs.{name} has no effect, since no section of this study uses it."
    idle = _idle_keys(fishery)
    for case in _cases(fishery) if idle else ():
        still = _idle_keys(case)
        idle = {k: why for k, why in idle.items() if k in still or not getattr(case, _section(k))}
    yield from (f"{key} has no effect {why}." for key, why in idle.items())


def _section(key: str) -> str:
    return key.partition(".")[0]


def _cases(fishery: "Fishery") -> Iterator["Fishery"]:
    refits = [fishery.closed_loop.refit_with] if fishery.closed_loop else []
    rules = fishery.closed_loop.rules.values() if fishery.closed_loop else ()
    others = [{f"advice.{key}": value for key, value in rule.items()} for rule in rules]
    for changes in [*(fishery.sensitivities or {}).values(), *refits, *others]:
        with suppress(ValueError):
            yield fishery.with_changes(changes)


def _idle_keys(fishery: "Fishery") -> dict[str, str]:
    found: dict[str, str] = {}
    for rule in IDLE:
        for place, section in sections_at(fishery, rule.section.split(".")):
            for key in rule.keys.split():
                default = type(section).model_fields[key].get_default(call_default_factory=True)
                if getattr(section, key) != default and rule.when(section, fishery):
                    found.setdefault(".".join([*place, key]), rule.why)
    return found


def sections_at(
    value: Any, keys: list[str], place: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], BaseModel]]:
    """Each section that these keys lead to, with its place. `*` stands for every member."""
    if value is None:
        return
    if not keys:
        yield place, value
        return
    members = dict(enumerate(value)) if isinstance(value, list) else dict(value)
    for name in members if keys[0] == "*" else keys[:1]:
        yield from sections_at(members.get(name), keys[1:], (*place, str(name)))
