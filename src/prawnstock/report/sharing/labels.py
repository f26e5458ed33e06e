"""The labels of vessels and people, and where a text holds one."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from prawnstock.engine.layout import BUNDLED, PACKAGE
from prawnstock.engine.wording import quoted

MASK = "[withheld]"
_WORD = re.compile(r"[^\W_]+")
_QUOTED = re.compile(r"""(['"])((?:(?!\1).)+)\1""")
_SELECTS = re.compile(r"""['"<>]|[=!]=|\bin\b|isin\(""")
_MOST_WORDS = 5
# Shorter labels, and the words of one with few letters, are too often something else.
_SHORTEST, _FEWEST_LETTERS_APART = 3, 5


class Labels:
    """A label is found in any case and spacing, as in a file's name."""

    def __init__(
        self, columns: Iterable[str], labels: Iterable[str], harmless: Iterable[str]
    ) -> None:
        """`columns` are those that hold the labels. `harmless` ones also mean something else."""
        self._columns, self._exact = set(columns), set(labels)
        self._sought = {
            joined
            for label in self._exact
            if len(joined := _joined(label)) >= _SHORTEST and _letters(joined)
        } - set(map(_joined, harmless))

    def singles_out(self, formula: str) -> bool:
        """Whether a formula picks out some vessels or people, as `C(vessel)` does not."""
        return bool(self._columns & set(re.findall(r"\w+", formula)) and _SELECTS.search(formula))

    def masked(self, text: str) -> str:
        """Beside the name of its column, a label in quotes is found even if it is a number."""
        if self.singles_out(text):
            text = _QUOTED.sub(self._unquoted, text)
        for start, end in reversed(list(self._spans(text))):
            text = text[:start] + MASK + text[end:]
        return text

    def fault(self, text: str) -> str | None:
        """What is wrong with a text that is to be public, if anything is."""
        for start, end in self._spans(text):
            return f"{quoted(text[start:end])} is the label of a vessel or a person"
        return None

    def _unquoted(self, found: re.Match) -> str:
        """A formula in a message may be within quotes of the other kind."""
        inner = MASK if found[2] in self._exact else _QUOTED.sub(self._unquoted, found[2])
        return found[1] + inner + found[1]

    def _spans(self, text: str) -> Iterator[tuple[int, int]]:
        words, reached = list(_WORD.finditer(text)) if self._sought else [], 0
        for first in range(len(words)):
            start, joined = words[first].start(), ""
            for word in words[first : first + _MOST_WORDS] if start >= reached else ():
                joined += word[0].upper()
                if joined in self._sought and self._is_label(text[start : word.end()]):
                    reached = word.end()
            if joined and reached > start:
                yield start, reached

    def _is_label(self, spelt: str) -> bool:
        words = _WORD.findall(spelt.lower())
        if len(words) > 1 and spelt.upper() not in self._exact:
            gaps = _WORD.split(spelt)
            if _letters(spelt) < _FEWEST_LETTERS_APART or max(map(len, gaps)) > 2:
                return False
        return f" {' '.join(words)} " not in _own_words()


def _joined(text: str) -> str:
    return "".join(_WORD.findall(text.upper()))


def _letters(text: str) -> int:
    return sum(map(str.isalpha, text))


@cache
def _own_words() -> str:
    """All that prawnstock itself can write. A vessel may well be called Endeavour."""
    paths = [*PACKAGE.rglob("*.py"), *(BUNDLED / "reports").glob("*.*")]
    text = " ".join(path.read_text("utf-8", "ignore") for path in paths)
    return f" {' '.join(_WORD.findall(text.lower()))} "
