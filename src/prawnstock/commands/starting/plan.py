"""What a new study's settings will say, and their text."""

import json
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import yaml

from prawnstock.engine.settings.blanks import blank_lines
from prawnstock.engine.wording import quoted


class Line(NamedTuple):
    """A setting, with its comment."""

    key: str
    value: Any
    note: str = ""
    active: bool = True
    """If not, it is only a suggestion, and is written as a comment."""


@dataclass
class Source:
    """An input, or one of its files."""

    path: str
    columns: list[Line] = field(default_factory=list)
    settings: list[Line] = field(default_factory=list)


@dataclass
class Plan:
    """All that differs between one new study and another."""

    title: str
    calendar: list[Line] = field(default_factory=list)
    inputs: dict[str, list[Source]] = field(default_factory=dict)
    readiness: list[Line] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    """The headers of the other columns."""
    base_year: int | str | None = None
    """Of the catch-rate model, if the data support one."""
    effort: str | None = None
    """That model's variable for the length of a record."""
    by_region: bool = False
    has_zeros: bool = True
    assessable: bool = False
    """Whether the data are of the kind and length that a stock model needs."""
    start: list[Line] = field(default_factory=list)
    """The stock model's first state, if the study is to have the model."""
    short_of: str = ""
    """Why it stops before the advice."""

    @property
    def by_vessel(self) -> bool:
        return bool({"logbook", "records"} & set(self.inputs))


def settings_text(plan: Plan) -> str:
    return _texts().get_template("settings.yaml.jinja").render(plan=plan)


def readme_text(name: str, settings: str, plan: Plan | None, empty: list[Path]) -> str:
    """With no plan, the study is an example. `empty` are the files that have only a header."""
    template = _texts().get_template("README.md.jinja")
    return template.render(name=name, plan=plan, blanks=blank_lines(settings), empty=empty)


@cache
def _texts() -> jinja2.Environment:
    texts = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    texts.filters |= {"yaml": _written, "line": _line, "quoted": quoted}
    return texts


def _line(line: Line) -> str:
    text = f"{'' if line.active else '# '}{_written(line.key)}: {_written(line.value)}"
    return f"{text} # {line.note}" if line.note else text


def _written(value: Any) -> str:
    """As YAML on one line. Text is quoted if it could be read as anything else."""
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"
    if not isinstance(value, str):
        return json.dumps(value)
    plain = re.fullmatch(r"[^\W\d][\w./ ()-]*", value) and yaml.safe_load(value) == value
    if plain or blank_lines(value):
        return value
    return yaml.safe_dump(value, default_style='"', allow_unicode=True, width=1 << 30).strip()
