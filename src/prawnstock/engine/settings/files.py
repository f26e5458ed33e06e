"""Where a fishery's files are, and how they are written."""

import codecs
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field, field_validator, model_validator

from prawnstock.engine.settings.base import Name, Section, Year
from prawnstock.engine.wording import listed

DATE_ORDERS = ("day_first", "month_first", "year_first")


def _as_list(given: Any) -> Any:
    return given if isinstance(given, list | tuple) else [given]


Label = Annotated[str, Field(coerce_numbers_to_str=True)]
Labels = Annotated[list[Label], BeforeValidator(_as_list)]


class InputFile(Section):
    """One file, and whatever cannot be told from its content."""

    path: str = Field(min_length=1)
    """The file, relative to the study folder. `*` matches several files."""
    sheet: str | None = Field(default=None, coerce_numbers_to_str=True)
    """The sheet of a workbook that has more than one."""
    columns: dict[str, str | list[str]] = {}
    """The file's own header for a standard column. A list joins the parts of a date or a
    position, or sums the catches of several columns."""
    mass_unit: Literal["kg", "t", "kt", "lb"] | None = None
    """The unit of the catch columns, if it is not the one in their standard names. `kt` is
    thousands of tonnes."""
    missing: list[str | int | float] = ["NA"]
    """Codes that mean "not recorded", besides an empty cell."""
    date_format: str = "auto"
    """`day_first`, `month_first`, `year_first`, or strftime codes such as `%d%m%Y`."""
    add_hours: float | None = Field(default=None, ge=-24, le=24)
    """Added to each time to give the local date, as 9.5 for UTC times in the Northern Territory."""
    two_digit_years_from: Year = 1960
    """Two-digit years lie in the century that starts here."""
    decimal: Literal["auto", ".", ","] = "auto"
    """The decimal mark. The other one may group thousands."""
    position_format: Literal["auto", "decimal", "degrees_dot_minutes"] = "auto"
    """With `degrees_dot_minutes`, 13.45 is 13° 45′. `auto` is decimal, but stops if the values
    look like minutes."""
    unsigned_latitude: Literal["north", "south"] = "north"
    """The hemisphere of a latitude that has no sign or letter."""
    unsigned_longitude: Literal["east", "west"] = "east"
    """The same for longitude."""
    trust_signs: bool = False
    """Whether every sign of a position is right, even where its mirror image is in the fishery."""
    cell_codes: Literal["ices", "c_squares", "cwp", "grid"] | None = None
    """The file has the column `cell` instead of positions: ICES rectangles, c-squares, FAO's
    squares of 1° and 5°, or the grid's own column `code`."""
    rows: Literal["auto", "days", "shots", "trips"] = "auto"
    """What a logbook row is. Differing rows for one vessel and date are summed if they are
    `shots`, and conflict if they are `days`. `trips` have the column `days`, or else `sailed`."""
    trip_unit: Literal["days", "hours"] = "days"
    """The unit of a trip's `days`."""
    hours_unit: Literal["hours", "minutes"] = "hours"
    """The unit of a logbook's `hours`."""
    where: dict[Label, Labels] = {}
    """Only the rows with one of these values under each of these headers are read, as
    `{species: TIGER}`. A date may be `2021`, `2021-08` or `2020-07..2021-06`."""
    unless: dict[Label, Labels] = {}
    """The rows that the same would pick are left out."""
    split_by: Labels = []
    """The headers by which one tow, day or trip is divided among a logbook's rows, as a net,
    species or grade. The catches are summed, and the effort counts once."""
    unmatched_days: Literal["auto", "zero_catch", "ignore"] = "auto"
    """Whether a day with none of the species under `where` is a boat day with no catch. `auto`
    leaves it out, with a caution."""
    version: Label | None = None
    """The header of a number or date, by which a later logbook record replaces an earlier one."""
    record: Label | None = None
    """The header that names what has versions. By default, it is a vessel's date and shot."""
    day_starts_at: float | None = Field(default=None, ge=0, lt=24)
    """The local hour at which a fishing day starts. With 12, a night has its evening's date."""
    pooled_vessels: Labels = []
    """Codes in a logbook that stand for many boats. Each of their rows is another boat's."""
    vessel_codes: dict[Label, Label] = {}
    """The code to use instead of one in this file, as `{NEW7: OLD7}`."""
    ignored: Labels = []
    """Headers that do not bear on what a row is, although they look as if they might."""
    encoding: str | None = None
    """By default the byte-order mark decides, then UTF-8, then Windows-1252."""

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "".encode(codecs.lookup(encoding or "utf-8").name)
        except LookupError:
            raise ValueError(f'"{encoding}" is not an encoding; try utf-8 or cp1252') from None
        return encoding

    @field_validator("date_format")
    @classmethod
    def _whole_date(cls, date_format: str) -> str:
        parts = [("%Y", "%y"), ("%m", "%b", "%B"), ("%d",)]
        whole = all(any(code in date_format for code in codes) for codes in parts)
        if not whole and date_format not in ("auto", *DATE_ORDERS):
            raise ValueError(
                f"give one of {listed(DATE_ORDERS)}, or the day, month and year in strftime "
                "codes, such as %d%m%Y"
            )
        return date_format


class Described(Section):
    """Where an input came from, for the report, `trace` and releases."""

    originator: str = ""
    """Who collected or published the data."""
    period: str = ""
    """The time that the data describe. By default, the years in each file."""
    access: Literal["public", "restricted", "confidential"] = "confidential"
    """A public release holds only `public` inputs."""


class Input(Described):
    """One input table. The settings of a file may stand here too, where they apply to all files."""

    files: list[InputFile] = Field(min_length=1)
    """The files, each a path or a path with its own settings. For one file, give `path` alone."""
    covariates: dict[Name, Literal["number", "category", "kg"]] = {}
    """Further columns that the models may use, and the type of each. `kg` is the catch of another
    species, which is summed over a day's shots."""

    @model_validator(mode="before")
    @classmethod
    def _hand_shared_settings_to_the_files(cls, given: Any) -> Any:
        if isinstance(given, str):
            given = {"path": given}
        if not isinstance(given, dict):
            return given
        if "path" in given and "files" in given:
            raise ValueError("give path or files, not both")
        shared = {key: value for key, value in given.items() if key in InputFile.model_fields}
        files = given.get("files", [{}])

        def merged(file: Any) -> Any:
            file = {"path": file} if isinstance(file, str) else file
            if not isinstance(file, dict):
                return file
            both = shared | file
            if isinstance(shared.get("columns"), dict) and isinstance(file.get("columns"), dict):
                both["columns"] = shared["columns"] | file["columns"]
            return both

        own = {key: value for key, value in given.items() if key not in shared}
        return own | {"files": list(map(merged, files)) if isinstance(files, list) else files}

    @classmethod
    def known_keys(cls) -> list[str]:
        return [*cls.model_fields, *InputFile.model_fields]


class RegionFile(Described):
    """Regions as GeoJSON polygons, in degrees of longitude and latitude."""

    path: str = Field(min_length=1)
    """The file, relative to the study folder."""
    name_property: str = "region"
    """The property that names a feature's region. A lone unnamed polygon is the stock's region."""


class InputFiles(Section):
    """What `Inputs` can do. Its keys are the inputs that the methods declare."""

    standing_alone: ClassVar[frozenset[str]] = frozenset()
    """Those that need no logbook or catch table beside them."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def tables(self) -> dict[str, Input]:
        """The input tables that were given, by name."""
        return {name: table for name, table in self if isinstance(table, Input)}

    def paths(self) -> list[tuple[str, Described]]:
        """Every path setting, with its input. Two inputs may share a file."""
        paths: list[tuple[str, Described]] = [
            (file.path, table) for table in self.tables().values() for file in table.files
        ]
        return paths + ([(self.regions.path, self.regions)] if self.regions else [])

    @property
    def all_public(self) -> bool:
        return all(about.access == "public" for _, about in self.paths())

    def covariates(self) -> list[str]:
        """The names of all declared covariates."""
        return [name for table in self.tables().values() for name in table.covariates]
