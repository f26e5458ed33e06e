"""The values of a YAML tree, each read as the type that its setting takes."""

import re
from types import NoneType
from typing import Any, get_args, get_origin

import yaml

from prawnstock.engine.settings.base import Section, Years
from prawnstock.engine.settings.files import Input, InputFile
from prawnstock.engine.settings.kinds import (
    item_type,
    keys_of,
    model_of,
    option_of,
    options,
    type_under,
)
from prawnstock.engine.settings.scalars import scalar, truth
from prawnstock.engine.settings.syntax import NO_COLON, Unreadable, with_colon
from prawnstock.engine.wording import quoted

# Shares that may also be written as true or false.
_ALSO_SWITCHES = ("moves_effort", "hcr2_moves_effort")
_PATHS = ("path", "function")
_RUN = re.compile(r"(\d{1,4}) ?(:|-|–) ?(\d{1,4})")
_CURLY = re.compile("[“„]([^“”]*)[”“]|‘([^‘]*)’")
_MOST_VALUES = 200_000


class Reading:
    """`values`, with what was met on the way. Each of the lists has lines, from 0, and words."""

    def __init__(self, tree: yaml.MappingNode, text: str, model: Any) -> None:
        self.faults: list[tuple[int, str]] = []
        self.doubts: list[tuple[int, str]] = []  # valid, and perhaps not what was meant
        self.strays: list[int] = []  # the lines that have no place where they stand
        self._text, self._model, self._count = text, model, 0
        self._loader, self._flattened = yaml.SafeLoader(""), set[yaml.Node]()
        try:
            self.values: dict[str, Any] = self._value(tree, model)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line if error.problem_mark else 0
            raise Unreadable(line, f"this is not valid YAML: {error.problem}") from None

    def _value(self, node: yaml.Node, kind: Any, key: str = "") -> Any:
        self._count += 1
        if self._count > _MOST_VALUES:
            raise Unreadable(node.start_mark.line, f"it stands for over {_MOST_VALUES:,} values")
        if self._text.startswith("!", node.start_mark.index):
            return self._tagged(node)
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, kind)
        if isinstance(node, yaml.SequenceNode):
            return self._sequence(node, kind)
        assert isinstance(node, yaml.ScalarNode)
        return self._scalar(node, kind, key)

    def _tagged(self, node: yaml.Node) -> Any:
        try:
            return self._loader.construct_object(node, deep=True)
        except (ValueError, LookupError, AttributeError):
            raise Unreadable(node.start_mark.line, "the value does not suit its ! tag") from None

    def _mapping(self, node: yaml.MappingNode, kind: Any) -> dict[Any, Any]:
        model, mapping = model_of(kind), option_of(kind, dict)
        if not (model or mapping or kind is Any):
            self.strays.append(node.start_mark.line)
        key_kind, value_kind = get_args(mapping) if mapping else (str, Any)
        known, values = keys_of(model) if model else {}, {}
        before: yaml.Node = node
        for name, own in self._pairs(node, key_kind):
            key = self._key(name, key_kind)
            if key not in known and self._is_half_a_pair(name, own, before):
                continue
            if model and issubclass(model, Section) and key not in known:
                self.strays.append(name.start_mark.line)
            inner = known.get(key, value_kind)
            if mapping and value_kind is Any:  # changes, by the keys of the study or of its rule
                inner = type_under(self._model, str(key).split("."))
                inner = type_under(self._model, ["advice", key]) if inner is Any else inner
            values[key] = self._value(own, inner, str(key).rpartition(".")[2])
            if model and model_of(inner) and _is_empty(own):
                values[key] = self._heading(name, inner, model is self._model)
            elif model is self._model and _is_empty(own) and option_of(inner, dict):
                values[key] = {}
            before = own
        return values

    def _key(self, name: yaml.Node, kind: Any) -> Any:
        if not isinstance(name, yaml.ScalarNode):
            raise Unreadable(name.start_mark.line, "a key is in brackets. Remove them")
        return name.value if name.style else scalar(_uncurled(name.value), kind)

    def _pairs(self, node: yaml.MappingNode, kind: Any) -> list[tuple[yaml.Node, yaml.Node]]:
        """With those that << brings in. YAML readers keep the last of two equal keys unasked."""
        if node not in self._flattened:
            self._flattened.add(node)
            lines: dict[Any, int] = {}
            for name, own in node.value:
                if name.value and _is_empty(own) and node.flow_style:
                    continue
                if (key := self._key(name, kind)) in lines:
                    repeated = f'"{name.value}" is already set on line {lines[key] + 1}'
                    self.faults.append((name.start_mark.line, f"{repeated}. Keep one of them"))
                lines[key] = name.start_mark.line
            self._loader.flatten_mapping(node)
        return node.value

    def _heading(self, name: yaml.Node, kind: Any, at_the_top: bool) -> dict[str, Any] | None:
        """One with nothing under it asks for the section's defaults; null switches it off."""
        if at_the_top or NoneType not in options(kind):
            return {}
        words = f'"{name.value}" has nothing under it, so it is left out. Write null to say so'
        self.doubts.append((name.start_mark.line, f"{words}, or {{}} for its defaults"))
        return None

    def _is_half_a_pair(self, name: yaml.Node, own: yaml.Node, before: yaml.Node) -> bool:
        """In braces, a word with no colon is taken for a key."""
        if not _is_empty(own) or self._text[name.end_mark.index :].lstrip(" ").startswith(":"):
            return False
        whole = self._text[before.start_mark.index : name.end_mark.index]
        if (found := NO_COLON.fullmatch(name.value)) and whole.count("(") == 0:
            remedy = with_colon(found)
        elif not isinstance(before, yaml.ScalarNode):
            return False
        elif re.fullmatch(r"-?\d+(,\d+)+", whole):
            remedy = f"the comma ends the value in {whole}. Write the number with no comma"
        elif whole.startswith(("c(", "(")) and "formula" not in self._line_before(before):
            remedy = "a list goes in square brackets, as [1, 2]"
        else:
            remedy = f"a comma ends the value {quoted(before.value)}. Put the whole value in quotes"
        self.faults.append((name.start_mark.line, remedy))
        return True

    def _line_before(self, node: yaml.Node) -> str:
        return self._text[node.start_mark.index - node.start_mark.column : node.start_mark.index]

    def _sequence(self, node: yaml.SequenceNode, kind: Any) -> list[Any]:
        line, kinds = node.start_mark.line, options(item_type(kind))
        if not (option_of(kind, list, tuple) or kind is Any):
            self.strays.append(line)
        if node.flow_style and (int in kinds or float in kinds):
            self._look_for_commas_in_numbers(node, float in kinds)
        for item in node.value:
            if not isinstance(item, yaml.ScalarNode) or item.style:
                continue
            if re.search(r"\n\s*- ", self._written(item)):
                words = f"the next item runs on into this one, as {quoted(item.value)}"
                self.doubts.append((item.start_mark.line, f"{words}. Line up their dashes"))
            if node.flow_style and re.fullmatch("[“‘][^”’]*", item.value):
                self.faults.append((line, "curly quotes hold no comma. Use straight ones"))
        return [self._value(item, item_type(kind, i)) for i, item in enumerate(node.value)]

    def _written(self, node: yaml.Node) -> str:
        return self._text[node.start_mark.index : node.end_mark.index]

    def _look_for_commas_in_numbers(self, node: yaml.SequenceNode, decimals: bool) -> None:
        """[0,5, 0,25] is four numbers, and [500, 1,000] is three."""
        written = re.sub("#.*", "", self._written(node))
        if '"' in written or "'" in written:
            return
        tight = re.search(r"(?<![\d.,])\d+,\d+(?![\d.]|,\d)", written)
        zero_led = re.search(r"\d+,0\d+" if decimals else r"\d+,0\d\d", written)
        found = zero_led or (tight if re.search(r",\s", written) else None)
        if found and (decimals or len(found[0].partition(",")[2]) == 3):
            words = (
                f"{found[0]} in a list is two numbers. If it is one, write it with no comma; if it "
                "is two, put a space after the comma"
            )
            (self.faults if zero_led else self.doubts).append((node.start_mark.line, words))

    def _scalar(self, node: yaml.ScalarNode, kind: Any, key: str) -> Any:
        model, line = model_of(kind), node.start_mark.line
        text = node.value if node.style else _uncurled(node.value)
        as_text = bool(node.style) or text != node.value
        if not as_text:
            self._look_for_hash(node, kind)
            if scalar(text, kind) is None:
                return None
            if (found := NO_COLON.fullmatch(text)) and model and found[1] in keys_of(model):
                self.faults.append((line, with_colon(found)))
        if key in _PATHS or (model and issubclass(model, Input | InputFile)):
            if node.style == '"' and not text.isprintable():  # as the \n of "data\new.csv"
                text = self._written(node).partition('"')[2][:-1]
            return re.sub(r"\\+", "/", text)
        if model is Years and (run := _RUN.fullmatch(text)):
            return {"first": int(run[1]), "last": int(run[3])}
        if option_of(kind, list, tuple):
            if not as_text and (items := self._list_in_one(text, kind)) is not None:
                return items
            if all(get_origin(own) is list or own is NoneType for own in options(kind)):
                return self._only_item(node, item_type(kind), as_text)
        if as_text:
            return text
        if truth(text) is not None and len(text) > 1 and float in options(kind):
            if key in _ALSO_SWITCHES:
                return truth(text)
            if str in options(kind) and str not in get_args(kind):
                self.faults.append((line, f'"{text}" is neither a number nor a name. Give one'))
        return scalar(text, kind)

    def _only_item(self, node: yaml.ScalarNode, kind: Any, as_text: bool) -> Any:
        """R has no single values, so its users write one where a list is wanted."""
        value = self._scalar(node, kind, "")
        several = not as_text and re.search(r"[\s,;]", node.value)
        return node.value if several or model_of(kind) or value is None else [value]

    def _list_in_one(self, text: str, kind: Any) -> list[Any] | None:
        """R's c(1, 2) and 1:5, and Python's (1, 2)."""
        if (run := _RUN.fullmatch(text)) and options(item_type(kind)) == [int]:
            first, last = int(run[1]), int(run[3])
            if option_of(kind, tuple):
                return [first, last]
            return list(range(first, last + 1)) if first <= last else None
        found = re.fullmatch(r"c?\((.*)\)", text)
        if not found or (text[0] == "(" and str in options(item_type(kind))):
            return None
        values: list[Any] = []
        for item in re.findall(r"""(?:"[^"]*"|'[^']*'|\([^()]*\)|[^,])+""", found[1]):
            item, own = item.strip(), item_type(kind, len(values))
            if re.fullmatch(r"""(["']).*\1""", item):
                values.append(item[1:-1])
            elif option_of(own, list, tuple):
                values.append(self._list_in_one(item, own) or item)
            elif ":" in item and (more := self._list_in_one(item, kind)):
                values += more
            elif item:
                values.append(scalar(item, own))
        return values

    def _look_for_hash(self, node: yaml.ScalarNode, kind: Any) -> None:
        """In `Boat #`, `Area #3` and `#N/A`, it starts a comment."""
        if str not in (*options(kind), *options(item_type(kind))):
            return
        pattern = r" #(\d\S*)?(?= *$)" if node.value else r" +#[A-Z\d]\S*(?= *$)"
        if found := re.compile(pattern, re.MULTILINE).match(self._text, node.end_mark.index):
            whole = quoted(f"{node.value}{found[0]}".strip())
            words = f"# starts a comment. If the value is {whole}, put it in quotes"
            self.doubts.append((node.start_mark.line, words))


def _is_empty(node: yaml.Node) -> bool:
    return isinstance(node, yaml.ScalarNode) and not (node.value or node.style)


def _uncurled(text: str) -> str:
    """Without the curly quotes that a word processor puts for straight ones."""
    found = _CURLY.fullmatch(text)
    return (found[1] or found[2] or "") if found else text
