"""The columns of each input table."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from prawnstock.errors import SettingsError
from prawnstock.schemas import TABLES
from prawnstock.schemas.sizes import ACCOUNTS
from prawnstock.settings import IngestSettings, Input, Species

Kind = Literal[
    "vessel", "text", "prose", "date", "number", "whole", "kg", "t", "latitude", "longitude", "flag"
]
HOURS_PER_DAY = 24
# Names that the stages give to columns of their own.
_RESERVED = {
    *TABLES["split/catch"].columns,
    *("file", "line", "shot", "time", "imputed", "month", "year_period", "tide", "day_of_year"),
}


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


def _extra(name: str, kind: Kind, **options: float | bool) -> Field:
    return Field(name, kind, **{"essential": False, **options})  # type: ignore[arg-type]


def spec_of(
    name: str,
    table: Input,
    species: Species,
    periods_per_year: int,
    settings: IngestSettings,
    polygons: bool = False,
) -> Spec:
    """The named input's columns, followed by its declared covariates."""
    vessel, date = Field("vessel", "vessel"), Field("date", "date")
    year = Field("year", "whole", minimum=1900, maximum=2200)
    period = Field("period", "whole", minimum=1, maximum=periods_per_year)
    month, climate_year = (
        Field("month", "whole", minimum=1, maximum=12),
        replace(year, minimum=1800),
    )
    rain_headers = ("Monthly Precipitation Total (millimetres)", "rainfall")
    position = [Field("latitude", "latitude"), Field("longitude", "longitude")]
    catch_t = Field("catch_t", "t", minimum=0)
    logged = f"{species.group}_kg"
    shot_headers = ("shot_no", "shot_number", "shot_id", "tow", "haul", "time", "start_time")
    kind_of_prawn = Field("species", "text", choices=(species.target, species.other))
    sex, surveys = Field("sex", "text", choices=("female", "male")), ("recruitment", "spawning")
    length = Field("length_mm", "number", minimum=1, maximum=200)
    specs = [
        Spec(
            "logbook",
            [
                vessel,
                date,
                *position,
                _extra("hours", "number", minimum=0, maximum=HOURS_PER_DAY),
                Field("catch_kg", "kg", logged, minimum=0, maximum=settings.max_daily_catch_kg),
                Field("shot", "text", essential=False, optional=True, aliases=shot_headers),
            ],
            mass="catch_kg",
        ),
        Spec("grid", [*position, _extra("region", "text", optional=polygons)], ("cell",)),
        Spec("vessels", [vessel, year], ("vessel", "year")),
        Spec(
            "species_samples",
            [
                date,
                *position,
                Field("target_kg", "kg", f"{species.target}_kg", minimum=0),
                Field("other_kg", "kg", f"{species.other}_kg", minimum=0),
            ],
        ),
        Spec(
            "landings",
            [vessel, year, Field("landed_kg", "kg", logged, minimum=0)],
            ("vessel", "year"),
            mass="landed_kg",
        ),
        Spec(
            "records",
            [
                vessel,
                year,
                _extra("month", "whole", optional=True, minimum=1, maximum=12),
                _extra("region", "text", optional=True),
                _extra("latitude", "latitude", optional=True),
                _extra("longitude", "longitude", optional=True),
                Field("effort", "number", minimum=0),
                Field("catch_kg", "kg", logged, minimum=0),
            ],
            mass="catch_kg",
        ),
        Spec("positions", [vessel, date, *position]),
        Spec("catch", [year, period, catch_t], ("year", "period"), "catch_t", strict=True),
        Spec(
            "annual_catch",
            [year, catch_t, _extra("all_areas_t", "t", optional=True, minimum=0)],
            ("year",),
            "catch_t",
            strict=True,
        ),
        Spec(
            "boat_days",
            [
                year,
                period,
                _extra("boat_days", "number", minimum=0),
                _extra("withheld", "flag", optional=True),
            ],
            ("year", "period"),
            strict=True,
        ),
        Spec(
            "fishing_power",
            [year, Field("fishing_power", "number", minimum=0.001, maximum=999)],
            ("year",),
            strict=True,
        ),
        Spec(
            "recruitment_priors",
            [year, *(Field(column, "number") for column in ("deviation", "lower", "upper"))],
            ("year",),
            strict=True,
        ),
        Spec(
            "fleets",
            [year, period, Field("catch_kg", "kg", logged, minimum=0)],
            ("year", "period"),
            "catch_kg",
            strict=True,
        ),
        Spec(
            "coverage",
            [year, Field("coverage", "number", minimum=0.001, maximum=1)],
            ("year",),
            strict=True,
        ),
        Spec(
            "surveys",
            [
                Field("survey", "text", choices=surveys),
                year,
                kind_of_prawn,
                Field("index", "number", minimum=1e-9),
                Field("cv", "number", minimum=0, maximum=2),
            ],
            ("survey", "year", "species"),
            strict=True,
        ),
        Spec(
            "lengths",
            [
                Field("source", "text", choices=("catch", *surveys)),
                date,
                Field("sample", "text"),
                kind_of_prawn,
                sex,
                length,
                Field("count", "whole", minimum=0),
            ],
            ("source", "date", "sample", "species", "sex", "length_mm"),
        ),
        Spec(
            "tags",
            [
                Field("tag", "text"),
                kind_of_prawn,
                sex,
                *(replace(length, name=f"{when}_mm") for when in ("release", "recapture")),
                Field("days_at_liberty", "number", minimum=0, maximum=1100),
            ],
            ("tag",),
        ),
        Spec(
            "accounts",
            [
                year,
                *(
                    Field(column, "number", minimum=column == "days_per_boat")
                    for column in ACCOUNTS
                ),
                Field("net_revenue_per_day", "number"),
            ],
            ("year",),
            strict=True,
        ),
        Spec(
            "stock",
            [year, catch_t, _extra("cpue", "number", minimum=0)],
            ("year",),
            "catch_t",
            strict=True,
        ),
        Spec(
            "soi",
            [climate_year, month, Field("soi", "number", essential=False, minimum=-80, maximum=80)],
            ("year", "month"),
            strict=True,
        ),
        Spec(
            "rainfall",
            [
                climate_year,
                month,
                Field(
                    "rainfall_mm",
                    "number",
                    essential=False,
                    minimum=0,
                    maximum=6000,
                    aliases=rain_headers,
                ),
            ],
            ("year", "month"),
            strict=True,
        ),
        Spec(
            "prices", [month, Field("price_per_kg", "number", minimum=0)], ("month",), strict=True
        ),
        Spec(
            "size_grades",
            [year, month, Field("grade", "text"), Field("catch_kg", "kg", logged, minimum=0)],
            ("year", "month", "grade"),
        ),
        Spec(
            "published",
            [
                Field("quantity", "prose"),
                _extra("year", "whole", optional=True),
                Field("value", "number"),
                _extra("lower", "number", optional=True),
                _extra("upper", "number", optional=True),
                _extra("source", "prose", optional=True),
            ],
            strict=True,
        ),
    ]
    spec = next(spec for spec in specs if spec.name == name)
    for covariate, kind in table.covariates.items():
        if covariate in (*_RESERVED, *(field.header for field in spec.fields), logged):
            raise SettingsError(
                f'inputs.{name}.covariates: "{covariate}" is already a column of the study. '
                "Choose another name, and map it to the file's header under columns."
            )
        lowest = 0 if kind == "kg" else -math.inf
        spec.fields.append(
            _extra(
                covariate, "text" if kind == "category" else kind, covariate=True, minimum=lowest
            )
        )
    return spec
