"""The declaration of an input, and the columns that inputs share."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from prawnstock.engine.settings.common import Species
from prawnstock.inputs.settings import IngestSettings

Kind = Literal[
    "vessel", "text", "prose", "date", "number", "whole", "kg", "t", "latitude", "longitude", "flag"
]
HOURS_PER_DAY = 24


@dataclass(frozen=True)
class Field:
    """A column of an input."""

    name: str
    """Its name in the ingested table."""
    kind: Kind
    standard: str = ""
    """The header that is looked for, if it is not the name."""
    essential: bool = True
    """A row is set aside without it. Otherwise only a faulty value is."""
    optional: bool = False
    """Whether a file may lack the column."""
    minimum: float = -math.inf
    maximum: float = math.inf
    aliases: tuple[str, ...] = ()
    covariate: bool = False
    choices: tuple[str, ...] = ()
    """The only labels that it may hold."""
    absent: float = math.nan
    """Every row's number, in a file that lacks the column."""
    hint: str = ""
    """A further remedy, if the column is missing or a value is out of range."""
    daily: bool = False
    """Whether its maximum is that of one day, and so grows with the length of a trip."""
    lookup: tuple[tuple[str, float], ...] = ()
    """For an axis of a position that is given as the code of a cell of the grid."""

    @property
    def header(self) -> str:
        return self.standard or self.name


@dataclass(frozen=True)
class Spec:
    """An input table."""

    name: str
    fields: list[Field]
    key: tuple[str, ...] = ()
    """Rows that share these and differ elsewhere conflict."""
    mass: str | None = None
    """The column whose tonnes the ledger follows."""
    strict: bool = False
    """A small table in which every row matters, so that any faulty one stops the run."""
    implied_header: tuple[str, ...] = ()
    """The columns of a file that has no header and starts with a year and month, as 202101."""


def extra(name: str, kind: Kind, **options: float | bool) -> Field:
    return Field(name, kind, **{"essential": False, **options})  # type: ignore[arg-type]


class Context(NamedTuple):
    """What of a study decides its inputs' columns."""

    species: Species
    periods_per_year: int
    settings: IngestSettings
    polygons: bool

    @property
    def period(self) -> Field:
        """A study by year needs no such column."""
        return Field(
            "period",
            "whole",
            optional=self.periods_per_year == 1,
            minimum=1,
            maximum=self.periods_per_year,
            absent=1,
            hint="Check calendar.periods_per_year too: it is 1 for annual data, and 12 for months.",
        )


VESSEL, DATE = Field("vessel", "vessel"), Field("date", "date")
YEAR = Field("year", "whole", minimum=1900, maximum=2200)
CLIMATE_YEAR = replace(YEAR, minimum=1800)
SEX = Field("sex", "text", choices=("female", "male"))
MONTH = Field("month", "whole", minimum=1, maximum=12)
POSITION = [Field("latitude", "latitude"), Field("longitude", "longitude")]
