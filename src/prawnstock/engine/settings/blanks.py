"""The lines of new settings that only their user can fill in."""

import re
from pathlib import Path

from prawnstock.engine.wording import counted
from prawnstock.errors import SettingsError

_BLANK = re.compile(r"[^#]*<FILL IN\b")


def blank(wanted: str) -> str:
    """What stands in the place of a value or key. It is valid YAML without quotes."""
    words = re.sub(r"[:#<>]", " ", wanted).split()
    return f"<FILL IN {' '.join(words)}>"


def blank_lines(text: str) -> list[str]:
    """Each line that has one, with its number."""
    lines = enumerate(text.splitlines(), 1)
    return [f"line {number}: {line.strip()}" for number, line in lines if _BLANK.match(line)]


def refuse_blanks(text: str, path: Path) -> None:
    if lines := blank_lines(text):
        raise SettingsError(
            f"{path} has {counted(len(lines), 'line')} still to fill in. Put your answer in the "
            "place of each <FILL IN …>, brackets and all.\n" + "\n".join(lines)
        )
