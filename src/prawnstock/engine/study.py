"""Load a study's settings, with errors that name the file, line and key."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import ValidationError

from prawnstock.engine.fishery import Fishery, StudySettings
from prawnstock.engine.layout import STUDY_CONFIG, fishery_config
from prawnstock.engine.mending import mending_of
from prawnstock.engine.settings.base import Section
from prawnstock.engine.settings.blanks import refuse_blanks
from prawnstock.engine.settings.indents import wrong_indent
from prawnstock.engine.settings.pasting import lines_to_paste
from prawnstock.engine.settings.reading import Reading
from prawnstock.engine.settings.syntax import Unreadable, composed, decoded
from prawnstock.engine.wording import nearest
from prawnstock.errors import SettingsError

AnySection = TypeVar("AnySection", bound=Section)
HOW_TO_PASTE = "under the headings that it already has, and fill in each <placeholder>:"


def load_study(study: Path = Path(), overrides: Mapping[str, Any] | None = None) -> StudySettings:
    """config/config.yaml, under any `overrides` from Snakemake's --config."""
    if overrides:
        path = study / STUDY_CONFIG
        values = read_values(path, StudySettings) if path.is_file() else {}
        for key, value in overrides.items():
            both = isinstance(value, Mapping) and isinstance(values.get(key), Mapping)
            values[key] = {**values[key], **value} if both else value
        return validate(values, StudySettings, str(path))
    if not (study / STUDY_CONFIG).is_file():
        raise SettingsError(
            f"{study / STUDY_CONFIG}: there is no such file, so this is not a study folder. "
            "Change to one, or make one with prawnstock init."
        )
    return load_settings(study / STUDY_CONFIG, StudySettings)


def load_fishery(name: str, study: Path = Path()) -> Fishery:
    """config/fisheries/<name>.yaml."""
    path = study / fishery_config(name)
    if not path.is_file():
        others = [other.stem for other in path.parent.glob("*.yaml")]
        raise SettingsError(
            f"{path}: there is no such file. {nearest(name, others) if others else ''}"
        )
    return load_settings(path, Fishery)


def load_settings(path: Path, model: type[AnySection]) -> AnySection:
    """Validate a YAML file against a settings model."""
    tree, text, reading = _read(path, model)
    try:
        return validate(reading.values, model, str(path), tree)
    except SettingsError as error:
        moved = reading.strays and wrong_indent(text, reading.strays[0], model, sure=False)
        lines = (
            _at_lines(path, [moved]) if moved else [*_at_lines(path, reading.doubts), str(error)]
        )
        raise SettingsError("\n".join(lines)) from None


def read_values(path: Path, model: type[Section]) -> dict[str, Any]:
    """A YAML file's values, each as the type that `model` gives it, and not yet validated."""
    return _read(path, model)[2].values


def doubts_about(path: Path, model: type[Section] = Fishery) -> list[str]:
    """The lines that are valid, and may not say what their writer meant."""
    return _at_lines(path, _read(path, model)[2].doubts)


def _read(path: Path, model: type[Section]) -> tuple[yaml.MappingNode, str, Reading]:
    text = ""
    try:
        tree, text = composed(text := decoded(path.read_bytes()))
        refuse_blanks(text, path)
        if not isinstance(tree, yaml.MappingNode):
            raise SettingsError(f'{path}: it has no settings. Each is written as "key: value".')
        reading = Reading(tree, text, model)
    except OSError as error:
        raise SettingsError(f"{path}: it cannot be read: {error.strerror}.") from None
    except RecursionError:
        raise SettingsError(f"{path}: it is nested too deeply, or holds itself.") from None
    except Unreadable as error:
        moved = error.of_indent and wrong_indent(text, error.line, model, sure=True)
        raise SettingsError(*_at_lines(path, [moved or (error.line, str(error))])) from None
    if reading.faults:
        moved = wrong_indent(text, reading.faults[0][0], model, sure=False)
        raise SettingsError("\n".join(_at_lines(path, [moved] if moved else reading.faults)))
    return tree, text, reading


def _at_lines(path: Path, found: Iterable[tuple[int, str]]) -> list[str]:
    return [f"{path}, line {line + 1}: {words}." for line, words in dict.fromkeys(found)]


def validate(
    values: Any, model: type[AnySection], source: str, tree: yaml.Node | None = None
) -> AnySection:
    """Validate settings that came from `source`. The error lists all that is wrong with them."""
    try:
        return model.model_validate(values)
    except ValidationError:
        mending = mending_of(values, model)
    lines = []
    for keys, to_line, message in mending.faults:
        line = _line(tree, to_line)
        parts = [source, f"line {line}" if line else "", ".".join(map(str, keys))]
        lines.append(f"{', '.join(filter(None, parts))}: {message}")
    lines = list(dict.fromkeys(lines))
    if mending.lacks and tree:
        lines.append(f"Add these lines to {source}, {HOW_TO_PASTE}")
        lines += lines_to_paste(model, mending.lacks)
    raise SettingsError("\n".join(lines))


def _line(node: yaml.Node | None, keys: Sequence[str | int]) -> int | None:
    """The line of the deepest of these keys that the file has."""
    line = None
    for key in keys:
        if isinstance(node, yaml.MappingNode):
            if pair := next((pair for pair in node.value if pair[0].value == str(key)), None):
                line, node = pair[0].start_mark.line + 1, pair[1]
        elif isinstance(node, yaml.SequenceNode) and isinstance(key, int) and key < len(node.value):
            node = node.value[key]
            line = node.start_mark.line + 1
    return line
