"""Where a file's rows were fished: positions, coded cells or regions."""

from prawnstock.commands.starting.answers import Question
from prawnstock.commands.starting.columns import Columns
from prawnstock.commands.starting.plan import Line, Source
from prawnstock.commands.starting.roles import CELL_CODES, says, written_as
from prawnstock.inputs.ingest import looks_like_minutes

_HEMISPHERES = {"latitude": ("north", "south"), "longitude": ("east", "west")}
_PARTS = (r"\w*deg\w*|d", r"\w*min\w*|m")


def places(columns: Columns, source: Source, by_region: bool = True) -> None:
    """Adds the best that the file has, if any."""
    if all(map(columns.candidates, _HEMISPHERES)):
        axes = [line for axis in _HEMISPHERES if (line := _axis(columns, axis))]
        source.columns += axes
        if len(axes) == 2 and all(map(columns.headers_of, axes)):
            source.settings += _conventions(columns, *axes)
    elif cell := columns.choose("cell"):
        seen = [columns.preview.columns[header] for header in columns.headers_of(cell)]
        kinds = [
            kind for kind, code in CELL_CODES.items() if any(written_as(c, code) for c in seen)
        ]
        question = Question("cell_codes", "How are cells coded?", (*CELL_CODES, "cwp"))
        kind = columns.answers.one(question, unclear=not kinds) or next(iter(kinds), question.blank)
        source.columns.append(cell)
        source.settings.append(Line("cell_codes", kind))
    elif by_region:
        source.columns += filter(None, [columns.choose("region")])


def _axis(columns: Columns, axis: str) -> Line | None:
    """One column, or those of its degrees and its minutes."""
    headers = columns.candidates(axis)
    if len(headers) == 2 and all(map(says, headers, _PARTS)):
        return columns.take(axis, headers)
    return columns.choose(axis)


def _conventions(columns: Columns, latitude: Line, longitude: Line) -> list[Line]:
    rows = columns.read(latitude=("latitude", latitude), longitude=("longitude", longitude))
    seen = [
        columns.preview.columns[h] for own in (latitude, longitude) for h in columns.headers_of(own)
    ]
    lettered = any(column.texts.str.contains("[NSEWnsew]").any() for column in seen)
    unsigned = not (lettered or (rows < 0).any(axis=None))
    lines = []
    for axis, (usual, other) in _HEMISPHERES.items():
        text = f"No position has a sign. Are the {axis}s {usual} or {other}?"
        question = Question(f"unsigned_{axis}", text, (usual, other))
        if answer := columns.answers.one(question, unsigned):
            lines.append(Line(question.key, answer))
        elif unsigned:  # only a map rests on it, until a grid or regions show it to be wrong
            lines.append(Line(question.key, other, f"none has a sign, so {usual} is taken", False))
    text = "No position ends in .60 to .99. Does 13.45 mean 13° 45′?"
    question = Question("position_format", text, ("degrees_dot_minutes", "decimal"))
    unclear = looks_like_minutes(rows["latitude"].to_numpy(), rows["longitude"].to_numpy())
    if answer := columns.answers.one(question, unclear):
        return [*lines, Line(question.key, answer)]
    return lines + [Line(question.key, question.blank, text)] * unclear
