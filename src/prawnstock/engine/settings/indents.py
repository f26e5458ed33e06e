"""Which line of the settings is wrongly indented. YAML meets the fault only some lines later."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from statistics import mode
from typing import Any

import yaml
from pydantic import ValidationError

from prawnstock.engine.settings.reading import Reading
from prawnstock.engine.settings.syntax import Unreadable
from prawnstock.engine.wording import counted, quoted

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_LINES_BACK, _LONGEST_FILE = 8, 2000


def wrong_indent(text: str, near: int, model: Any, sure: bool) -> tuple[int, str] | None:
    """The one line, from 0, whose move gives every key a place; and the remedy.

    Unless the fault is `sure` to be one of indentation, the move must mend the settings wholly.
    """
    lines, second_best = text.split("\n"), None
    for line, indent in _moves(lines, near) if len(lines) <= _LONGEST_FILE else ():
        moved = "\n".join([*lines[:line], " " * indent + lines[line].lstrip(), *lines[line + 1 :]])
        try:
            tree = yaml.compose(moved, _LOADER)
            reading = Reading(tree, moved, model) if isinstance(tree, yaml.MappingNode) else None
            if not reading or reading.strays or reading.faults:
                continue
            second_best = second_best or (line, _remedy(lines, line, indent))
            model.model_validate(reading.values)
        except (yaml.YAMLError, Unreadable, ValidationError):
            continue
        return line, _remedy(lines, line, indent)
    return second_best if sure else None


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" "))


def _moves(lines: list[str], near: int) -> Iterator[tuple[int, int]]:
    """Likeliest first: a line whose indent no other has, one set in too far, and the nearest."""
    indents = {i: _indent(own) for i, own in enumerate(lines) if own.strip()[:1] not in ("", "#")}
    common, above = Counter(indents.values()), [i for i in reversed(indents) if i <= near]
    suspects = above[:_LINES_BACK]
    for line in above[_LINES_BACK:]:  # and the headings over those
        if indents[line] < min(indents[other] for other in suspects[_LINES_BACK - 1 :]):
            suspects.append(line)
    usual = {0, *(own + more for own, count in common.items() if count > 1 for more in (0, 2))}
    steps = {line: indents[line] - indents[before] for before, line in pairwise(indents)}
    step = mode([own for own in steps.values() if own > 0] or [2])
    for line in sorted(suspects, key=lambda i: (common[indents[i]] > 1, steps.get(i, 0) <= step)):
        beside = {indents[other] for other in indents if abs(other - line) <= 2}
        others = (usual | beside) - {indents[line]}
        for indent in sorted(others, key=lambda own: (abs(own - indents[line]), own)):
            yield line, indent


def _remedy(lines: list[str], line: int, indent: int) -> str:
    key = quoted(lines[line].strip().partition(":")[0], 30)
    now = f"{key} is indented by {counted(_indent(lines[line]), 'space')}"
    for above in reversed(lines[:line]) if indent else ():
        if _indent(above) < indent and above.strip()[:1] not in ("", "#"):
            heading = quoted(above.strip().removeprefix("- ").partition(":")[0], 30)
            place = "beside" if above.lstrip().startswith("- ") else "under"
            return f"{now}. Indent it by {indent}, so that it stands {place} {heading}"
    return f"{now}. Start it at the left margin"
