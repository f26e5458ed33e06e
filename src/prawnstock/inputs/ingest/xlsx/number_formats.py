"""What a number format says about the number that it shows (ECMA-376 part 1, 18.8.30-31)."""

import re
from dataclasses import dataclass
from typing import Literal

_TOKEN = re.compile(
    r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]|General|G/\w+|(?<=[0#.?])E[-+]|.', re.IGNORECASE | re.DOTALL
)
_HEMISPHERES = ("N", "S", "E", "W")


@dataclass(frozen=True)
class Look:
    """How a number is shown."""

    kind: Literal["number", "moment", "duration"] = "number"
    unit: str = ""
    """The words beside the number."""
    hemisphere: str = ""
    scale: float = 1
    """What the stored number is multiplied by: 100 in a percentage, 0.001 for thousands."""
    digits: int = 0
    """The width that a whole number is padded to with zeros."""


def built_in(number: int) -> str:
    """A code that means the same as a numbered format, the East Asian and Thai ones included."""
    if number in (46, 79):
        return "[h]"
    moments = ((14, 22), (27, 36), (45, 47), (50, 58), (71, 81))
    if any(first <= number <= last for first, last in moments):
        return "d"
    return "0%" if number in (9, 10, 67, 68) else "General"


def looks_of(code: str) -> tuple[Look, Look]:
    """For positive numbers, and for negative ones."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    first = _look(sections[0])
    if any(re.match(r"\[[<>=]", token) for tokens in sections for token in tokens):
        # The unit shown then depends on the size, so only the unscaled one is the stored one.
        shown = [_look(tokens) for tokens in sections if re.search(r"[0#?]|[Gg]", _bare(tokens))]
        first = next((look for look in shown if look.scale == 1), first)
        return first, first
    second = _look(sections[1]) if len(sections) > 1 and first.kind == "number" else first
    return first, second if second.hemisphere else first


def _bare(tokens: list[str]) -> str:
    return "".join(token for token in tokens if len(token) == 1 or token[0] in "Gg")


def _look(tokens: list[str]) -> Look:
    if any(re.fullmatch(r"\[(?:h+|m+|s+)\]", token.lower()) for token in tokens):
        return Look("duration")
    bare = _bare(tokens).lower()
    if not re.search(r"[0#?]|general|g/", re.sub(r"s[.,]0+", "s", bare)):
        return Look("moment") if re.search(r"[dmyhs]", bare) else Look()
    words = "".join(map(_shown, tokens))
    words = " ".join(re.findall(r"[^\W\d_]+[2²]?|%", words.replace("º", "°")))
    thousands = len(commas[1]) if (commas := re.search(r"[0#?](,+)(?![0#?,])", bare)) else 0
    return Look(
        unit="" if words in _HEMISPHERES else words,
        hemisphere=words if words in _HEMISPHERES else "",
        scale=100 ** bare.count("%") / 1000**thousands,
        digits=bare.count("0") if re.fullmatch(r"[0: ]+", bare) else 0,
    )


def _shown(token: str) -> str:
    """The text that a token puts beside the number."""
    if token[0] in '"\\':
        return token[1:].rstrip('"')
    if token.startswith("[$"):  # a currency, which may be any word, and its locale
        return token[2:-1].partition("-")[0]
    return token if len(token) == 1 and token.isalpha() else " "
