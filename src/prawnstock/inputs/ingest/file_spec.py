"""The columns of one file: those of its input, as the file's own settings change them.

A field with a colon in its name is read for the setting before the colon, and reaches no table.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from prawnstock.engine.settings.files import InputFile
from prawnstock.errors import InputError
from prawnstock.inputs.effort import EFFORT_DAYS
from prawnstock.inputs.fields import HOURS_PER_DAY, Field, Spec
from prawnstock.inputs.ingest.area import Area
from prawnstock.inputs.ingest.header import plain

SAILED, CLOCK, CODE, BOATS = "columns:sailed", "columns:time", "columns:code", "columns:boats"
VERSION, RECORD = "version:", "record:"
LONGEST_TRIP_DAYS = 366
SPECIES_HEADER = re.compile(
    r"(?!.*(target|main|bycatch|discard|other|second|kg|weight|count|tep|protected))"
    r"(.*(species|taxon|caab|commonname|scientificname).*|spp?(code|name)?|(fao|asfis)(code)?)"
)
_MOST_BOATS = 100_000
_CLOCK_HEADERS = ("start_time", "shot_time", "set_time", "tow_time_start", "time_start")
_NO_POSITIONS = (
    "If the file gives coded cells instead, set cell_codes; if it gives regions, name their "
    "header as inputs.logbook.columns.region."
)


def spec_of_file(spec: Spec, file: InputFile, area: Area) -> Spec:
    _refuse_idle(spec, file)
    fields = [own for field in spec.fields for own in _placed(spec, field, file, area)]
    names = {field.name for field in fields}
    if spec.name == "logbook" and _holds_trips(file, names):
        fields.append(_trip_length(file))
    if spec.name == "logbook" and "boats" in file.columns and "boats" not in names:
        fields.append(Field(BOATS, "whole", "boats", minimum=1, maximum=_MOST_BOATS))
    if "date" in names and ("shot" in names or file.add_hours or file.day_starts_at):
        fields.append(
            Field(CLOCK, "text", "time", essential=False, optional=True, aliases=_CLOCK_HEADERS)
        )
    if spec.name == "grid" and area.wants_codes:
        fields.append(Field(CODE, "text", "code", hint="Another input has cell_codes: grid."))
    for setting in ("where", "unless", "split_by"):
        for header in getattr(file, setting):
            # The year of a dated record needs no column of its own.
            optional = plain(header) == "year" and "date" in names
            fields.append(Field(f"{setting}:{header}", "text", header, False, optional))
    for name, header in ((VERSION, file.version), (RECORD, file.record)):
        fields += [Field(name, "text", header, essential=name == RECORD)] if header else []
    return replace(spec, fields=fields)


def part_fields(file: InputFile) -> list[str]:
    """The fields that tell apart the rows of one tow. A species under `where` is one."""
    species = [header for header in file.where if SPECIES_HEADER.fullmatch(plain(header))]
    return [f"split_by:{header}" for header in file.split_by] + [f"where:{h}" for h in species]


def _holds_trips(file: InputFile, names: set[str]) -> bool:
    mapped = ({"days", "sailed"} & set(file.columns)) - names
    return file.rows == "trips" or (file.rows == "auto" and bool(mapped))


def _trip_length(file: InputFile) -> Field:
    if "sailed" in file.columns and "days" not in file.columns:
        return Field(SAILED, "date", "sailed")
    per_day = HOURS_PER_DAY if file.trip_unit == "hours" else 1
    return Field(
        EFFORT_DAYS,
        "number",
        "days",
        minimum=0.001,
        maximum=LONGEST_TRIP_DAYS * per_day,
        hint="A trip needs its length, or else its first date as columns.sailed.",
    )


def _placed(spec: Spec, field: Field, file: InputFile, area: Area) -> Iterator[Field]:
    """A logbook is placed by positions, coded cells or its own regions; or it needs no placing."""
    if field.kind not in ("latitude", "longitude"):
        yield field
        return
    if spec.name == "logbook":
        by_region = "region" in file.columns or (area.is_named and not area.has_map)
        if by_region or not area.has_map:
            field = replace(field, essential=False, optional=True)
        elif field.kind == "latitude" and not file.cell_codes:
            field = replace(field, hint=_NO_POSITIONS)
        if by_region and field.kind == "latitude":
            hint = "Or give inputs.regions; or leave out region, if every row is the stock's."
            yield Field("region", "text", hint=hint)
    if file.cell_codes:
        lookup = area.codes[field.kind].items() if file.cell_codes == "grid" else ()
        field = replace(field, standard="cell", optional=False, lookup=tuple(lookup))
    yield field


def _refuse_idle(spec: Spec, file: InputFile) -> None:
    kinds = {field.kind for field in spec.fields}
    for setting, kind in [
        ("cell_codes", "latitude"),
        ("trust_signs", "latitude"),
        ("day_starts_at", "date"),
        ("vessel_codes", "vessel"),
    ]:
        if getattr(file, setting) and kind not in kinds:
            raise InputError(
                f"inputs.{spec.name}.{setting} has no use, since this input has no {kind}. "
                "Remove it."
            )
