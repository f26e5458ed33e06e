"""The YAML lines that add some settings, with a placeholder for each value."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, get_args, get_origin

from prawnstock.engine.settings.files import Input
from prawnstock.engine.settings.salvage import bare, is_model

Keys = tuple[str | int, ...]
_PLACEHOLDERS = {int: "<whole number>", float: "<number>", bool: "<true or false>"}


@dataclass
class _Line:
    annotation: Any
    about: str = ""
    value: str = ""
    under: dict[str | int, "_Line"] = field(default_factory=dict)

    def step(self, key: str | int) -> "_Line":
        """The line of one of its keys, or of a position in its list."""
        if key not in self.under:
            kind = bare(self.annotation)
            if kind is Input and key == "path":
                self.under[key] = _Line(str, value="<file>")
            elif is_model(kind):
                own = kind.model_fields[key]
                self.under[key] = _Line(own.annotation, own.description or "")
            else:
                self.under[key] = _Line(get_args(kind)[-1])
        return self.under[key]

    def fill(self) -> None:
        """With all that it requires."""
        kind = bare(self.annotation)
        keys: list[str | int] = []
        if is_model(kind):
            keys, self.value = ["path"] if kind is Input else kind.asked_for(), "{}"
        elif get_origin(kind) is dict:
            keys = ["<name>"]
        elif get_origin(kind) is list and is_model(bare(get_args(kind)[0])):
            keys = [-1]
        else:
            self.value = self.value or _placeholder(kind)
        for key in keys:
            self.step(key).fill()

    def written(self) -> Iterator[str]:
        for key, line in self.under.items():
            below = list(line.written())
            if isinstance(key, int):
                yield from [f"# In item {key + 1} of the list:"] * (key >= 0)
                yield from (("  " if i else "- ") + text for i, text in enumerate(below))
                continue
            about = " ".join(line.about.split()).partition(". ")[0].removesuffix(".")
            head = f"{key}:" if below else f"{key}: {line.value}"
            yield f"{head}  # {about}" if about and line.value else head
            yield from (f"  {text}" for text in below)


def _placeholder(annotation: Any) -> str:
    kind = bare(annotation)
    if get_origin(kind) is Literal:
        return f"<{' or '.join(map(str, get_args(kind)))}>"
    if get_origin(kind) in (list, tuple):
        return f"[{', '.join(_placeholder(part) for part in get_args(kind) if part is not ...)}]"
    return _PLACEHOLDERS.get(kind, "<text>")


def lines_to_paste(model: type, lacks: Mapping[Keys, Any]) -> list[str]:
    """One block for all these keys. Each has its value, or None if only the user can know it."""
    top = _Line(model)
    for keys, value in lacks.items():
        line = top
        for key in keys:
            line = line.step(key)
        if value is None:
            line.fill()
        else:
            line.value = str(value) if str(value).isidentifier() else json.dumps(value)
    return list(top.written())
