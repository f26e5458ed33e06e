"""From the bytes of a settings file to its YAML tree, however an editor saved it."""

import codecs
import re
from contextlib import suppress

import yaml

from prawnstock.engine.wording import quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_QUOTED = r"""(?<![^\s\[{,])(?:"[^"\n]*"|'[^'\n]*')"""
_ODD_SPACE = "[\u00a0\u2002-\u200a\u202f\u3000]"
# Within a text such a space is the writer's own. Here it stands for YAML's.
_ODD_SPACES = re.compile(
    rf"(?m){_QUOTED}|(^[ \t]*(?:-|{_ODD_SPACE})(?:[ \t]|{_ODD_SPACE})*"
    rf"|(?<=[:,\[{{]) ?{_ODD_SPACE}+|{_ODD_SPACE}+(?= *(?:$|[#:\]}}])))"
)
_TAB_WIDTHS = (2, 4, 8)
_MOST_REPAIRS = 200
NO_COLON = re.compile(r"([A-Za-z_][\w.]*)(?::(?![\s\\/])|\s*(?:=|<-)\s*)(\S.*)")


class Unreadable(Exception):
    """Why a text is not YAML, with the line from 0."""

    def __init__(self, line: int, cause: str, of_indent: bool = False) -> None:
        super().__init__(cause)
        self.line, self.of_indent = line, of_indent


def decoded(content: bytes) -> str:
    """By its byte-order mark; or else as UTF-16 if it has zeros, then UTF-8, then Windows-1252."""
    encodings = [name for mark, name in _MARKS.items() if content.startswith(mark)][:1]
    if not encodings and 0 in content[:2]:
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    for encoding in encodings or ["utf-8-sig", "cp1252"]:
        with suppress(UnicodeDecodeError):
            text = re.sub(r"\r\n?", "\n", content.decode(encoding))
            text = re.sub("(?m)^( *)[\u200b\ufeff]+", r"\1", text)
            return _ODD_SPACES.sub(lambda m: re.sub(_ODD_SPACE, " ", m[1]) if m[1] else m[0], text)
    raise Unreadable(0, "it is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8")


def composed(text: str) -> tuple[yaml.Node | None, str]:
    """The tree, and the text that its marks point into. Valid YAML is never changed."""
    for _ in range(_MOST_REPAIRS):
        try:
            return yaml.compose(text, yaml.SafeLoader), text
        except yaml.reader.ReaderError as error:
            line, character = text.count("\n", 0, error.position), quoted(chr(error.character))
            raise Unreadable(line, f"it has the unseen character {character}. Delete it") from None
        except yaml.MarkedYAMLError as error:
            if "\t" in text:
                text = _without_tabs(text)
            elif (repaired := _with_plain_backslashes(text, error)) != text:
                text = repaired
            else:
                raise _explained(text, error) from None
    raise Unreadable(0, "it has many backslashes within double quotes. Write / in their place")


def _without_tabs(text: str) -> str:
    """A tab's width is the editor's, so every width that gives YAML must give the same."""
    text = re.sub(rf"(?m)(^[ \t]+|{_QUOTED})|\t", lambda found: found[1] or " ", text)
    parts = re.split(r"(?m)(^[ \t]+)", text)
    tried = [
        "".join(p.expandtabs(width) if i % 2 else p.replace("\t", " ") for i, p in enumerate(parts))
        for width in _TAB_WIDTHS
    ]
    readings: dict[str, str] = {}
    for spaced in dict.fromkeys(tried):
        with suppress(Unreadable):
            tree, repaired = composed(spaced)
            readings.setdefault(yaml.serialize(tree) if tree else "", repaired)
    if len(readings) > 1:
        line = next(i for i, own in enumerate(text.split("\n")) if re.match(r" *\t\s*[^#\s]", own))
        raise Unreadable(
            line, "tabs and spaces are mixed, so its section is not clear. Indent it with spaces"
        )
    return next(iter(readings.values()), tried[0])


def _with_plain_backslashes(text: str, error: yaml.MarkedYAMLError) -> str:
    r"""In double quotes, the \l of "data\log.csv" is an escape that YAML does not have."""
    if "escape" not in str(error.problem) or not error.context_mark:
        return text
    start = error.context_mark.index
    if not (found := re.compile(r'"([^"\n]*)"').match(text, start)):
        return text
    inner = found[1].replace("'", "''")
    return f"{text[:start]}'{inner}'{text[found.end() :]}"


def with_colon(found: re.Match[str]) -> str:
    """The remedy for a match of NO_COLON."""
    return f"a key takes a colon and then a space: write {quoted(f'{found[1]}: {found[2]}')}"


def _explained(text: str, error: yaml.MarkedYAMLError) -> Unreadable:
    lines, context, problem = text.split("\n"), str(error.context), str(error.problem)
    at = error.problem_mark.line if error.problem_mark else 0
    began = error.context_mark.line if error.context_mark else at
    invalid = f"this is not valid YAML: {problem}"
    if "quoted scalar" in context:
        return Unreadable(began, f"{invalid}. Close the quotation mark that opens on this line")
    if "flow" in context:
        for line in range(began, min(at + 1, len(lines))):
            if re.search(r"[\s\[{,]#(?!\s)[^#]*[\]}]|#\s*[,\]}]", lines[line]):
                return Unreadable(line, "# starts a comment. Put a value that has one in quotes")
        return Unreadable(
            began,
            f"{invalid}. Close each bracket that opens on this line, part its items with commas, "
            "and put in quotes any value that has a bracket or a colon of its own",
        )
    if "cannot start any token" in problem or "alias" in context + problem:
        return Unreadable(at, f"{invalid}. Put a value that starts with *, % or @ in quotes")
    if "single document" in context:
        return Unreadable(at, 'the settings go on after "---". Delete that line')
    # A line with no colon runs on into the next, where the fault is met.
    written = [i for i in range(min(at + 1, len(lines))) if lines[i].strip()[:1] not in ("", "#")]
    for line in [began] if "simple key" in context else written[-2:]:
        own = lines[line].strip().removeprefix("- ")
        if found := NO_COLON.fullmatch(own):
            return Unreadable(line, with_colon(found))
        if "simple key" in context or re.fullmatch(r"\w+", lines[line].strip()):
            return Unreadable(line, f'{quoted(own)} has no colon. Write "key: value"', True)
    before = lines[at][: error.problem_mark.column] if error.problem_mark else ""
    if re.search(r":\s+\S", before):
        return Unreadable(at, f"{invalid}. Put the whole value in straight quotes")
    return Unreadable(at, f"{invalid}. Line it up with the other keys of its section", True)
