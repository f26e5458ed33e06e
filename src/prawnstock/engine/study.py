"""Load a study's settings, with errors that name the file, line and key."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import ValidationError

from prawnstock.engine.fishery import Fishery, StudySettings
from prawnstock.engine.layout import STUDY_CONFIG, fishery_config
from prawnstock.engine.mending import mending_of
from prawnstock.engine.settings.base import Section
from prawnstock.engine.settings.pasting import lines_to_paste
from prawnstock.engine.wording import nearest
from prawnstock.errors import SettingsError

AnySection = TypeVar("AnySection", bound=Section)
HOW_TO_PASTE = "under the headings that it already has, and fill in each <placeholder>:"


def load_study(study: Path = Path()) -> StudySettings:
    """config/config.yaml."""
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
    try:
        text = path.read_bytes()
        tree, values = yaml.compose(text, yaml.SafeLoader), yaml.safe_load(text)
    except OSError as error:
        raise SettingsError(f"{path}: it cannot be read: {error.strerror}.") from None
    except (yaml.YAMLError, ValueError) as error:
        mark = getattr(error, "context_mark", None) or getattr(error, "problem_mark", None)
        place = f"{path}, line {mark.line + 1}" if mark else path
        cause = getattr(error, "problem", None) or error
        raise SettingsError(f"{place}: this is not valid YAML in UTF-8: {cause}.") from None
    if not isinstance(tree, yaml.MappingNode):
        raise SettingsError(f'{path}: it has no settings. Each is written as "key: value".')
    _refuse_repeated_keys(tree, path, set())
    # A heading with nothing under it asks for the section's defaults; null switches it off.
    values |= {
        key.value: {} for key, node in tree.value if node.tag.endswith(":null") and not node.value
    }
    return validate(values, model, str(path), tree)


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
            if pair := next((pair for pair in node.value if pair[0].value == key), None):
                line, node = pair[0].start_mark.line + 1, pair[1]
        elif isinstance(node, yaml.SequenceNode) and isinstance(key, int) and key < len(node.value):
            node = node.value[key]
            line = node.start_mark.line + 1
    return line


def _refuse_repeated_keys(node: yaml.Node, path: Path, visited: set[int]) -> None:
    """YAML readers keep the last of two equal keys without a word."""
    if id(node) in visited or isinstance(node, yaml.ScalarNode):
        return
    visited.add(id(node))
    lines: dict[str, int] = {}
    for child in node.value:
        if isinstance(node, yaml.MappingNode):
            key, child = child
            line = key.start_mark.line + 1
            if str(key.value) in lines:
                raise SettingsError(
                    f'{path}, line {line}: "{key.value}" is already set on line '
                    f"{lines[str(key.value)]}. Keep one of them."
                )
            lines[str(key.value)] = line
        _refuse_repeated_keys(child, path, visited)
