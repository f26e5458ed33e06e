"""The columns of the inputs of an assessment."""

from dataclasses import replace

from prawnstock.ingest.specs.fields import (
    DATE,
    HOURS_PER_DAY,
    MONTH,
    POSITION,
    VESSEL,
    YEAR,
    Context,
    Field,
    Spec,
    extra,
)
from prawnstock.schemas.mse import PHASES
from prawnstock.schemas.sizes import ACCOUNTS


def specs(context: Context) -> list[Spec]:
    species, periods_per_year, settings, polygons = context
    period = Field("period", "whole", minimum=1, maximum=periods_per_year)
    climate_year = replace(YEAR, minimum=1800)
    figure = [
        Field("quantity", "prose"),
        extra("year", "whole", optional=True),
        Field("value", "number"),
        extra("lower", "number", optional=True),
        extra("upper", "number", optional=True),
        extra("source", "prose", optional=True),
    ]
    rain_headers = ("Monthly Precipitation Total (millimetres)", "rainfall")
    catch_t = Field("catch_t", "t", minimum=0)
    logged = f"{species.group}_kg"
    shot_headers = ("shot_no", "shot_number", "shot_id", "tow", "haul", "time", "start_time")
    kind_of_prawn = Field("species", "text", choices=(species.target, species.other))
    sex, surveys = Field("sex", "text", choices=("female", "male")), ("recruitment", "spawning")
    length = Field("length_mm", "number", minimum=1, maximum=200)
    return [
        Spec(
            "logbook",
            [
                VESSEL,
                DATE,
                *POSITION,
                extra("hours", "number", minimum=0, maximum=HOURS_PER_DAY),
                Field("catch_kg", "kg", logged, minimum=0, maximum=settings.max_daily_catch_kg),
                Field("shot", "text", essential=False, optional=True, aliases=shot_headers),
            ],
            mass="catch_kg",
        ),
        Spec("grid", [*POSITION, extra("region", "text", optional=polygons)], ("cell",)),
        Spec("vessels", [VESSEL, YEAR], ("vessel", "year")),
        Spec(
            "species_samples",
            [
                DATE,
                *POSITION,
                Field("target_kg", "kg", f"{species.target}_kg", minimum=0),
                Field("other_kg", "kg", f"{species.other}_kg", minimum=0),
            ],
        ),
        Spec(
            "landings",
            [VESSEL, YEAR, Field("landed_kg", "kg", logged, minimum=0)],
            ("vessel", "year"),
            mass="landed_kg",
        ),
        Spec(
            "records",
            [
                VESSEL,
                YEAR,
                extra("month", "whole", optional=True, minimum=1, maximum=12),
                extra("region", "text", optional=True),
                extra("latitude", "latitude", optional=True),
                extra("longitude", "longitude", optional=True),
                Field("effort", "number", minimum=0),
                Field("catch_kg", "kg", logged, minimum=0),
            ],
            mass="catch_kg",
        ),
        Spec("positions", [VESSEL, DATE, *POSITION]),
        Spec("catch", [YEAR, period, catch_t], ("year", "period"), "catch_t", strict=True),
        Spec(
            "annual_catch",
            [YEAR, catch_t, extra("all_areas_t", "t", optional=True, minimum=0)],
            ("year",),
            "catch_t",
            strict=True,
        ),
        Spec(
            "boat_days",
            [
                YEAR,
                period,
                extra("boat_days", "number", minimum=0),
                extra("withheld", "flag", optional=True),
            ],
            ("year", "period"),
            strict=True,
        ),
        Spec(
            "fishing_power",
            [YEAR, Field("fishing_power", "number", minimum=0.001, maximum=999)],
            ("year",),
            strict=True,
        ),
        Spec(
            "recruitment_priors",
            [YEAR, *(Field(column, "number") for column in ("deviation", "lower", "upper"))],
            ("year",),
            strict=True,
        ),
        Spec(
            "fleets",
            [YEAR, period, Field("catch_kg", "kg", logged, minimum=0)],
            ("year", "period"),
            "catch_kg",
            strict=True,
        ),
        Spec(
            "coverage",
            [YEAR, Field("coverage", "number", minimum=0.001, maximum=1)],
            ("year",),
            strict=True,
        ),
        Spec(
            "surveys",
            [
                Field("survey", "text", choices=surveys),
                YEAR,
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
                DATE,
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
                YEAR,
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
            [YEAR, catch_t, extra("cpue", "number", minimum=0)],
            ("year",),
            "catch_t",
            strict=True,
        ),
        Spec(
            "soi",
            [climate_year, MONTH, Field("soi", "number", essential=False, minimum=-80, maximum=80)],
            ("year", "month"),
            strict=True,
        ),
        Spec(
            "rainfall",
            [
                climate_year,
                MONTH,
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
            "climate_phases",
            [
                climate_year,
                Field("phase", "text", choices=tuple(PHASES)),
                extra("rain_over_median", "number", minimum=0, maximum=20),
            ],
            ("year",),
            strict=True,
        ),
        Spec(
            "operating_deviations",
            [Field("model", "text"), YEAR, Field("deviation", "number", minimum=-10, maximum=10)],
            ("model", "year"),
            strict=True,
        ),
        Spec(
            "prices", [MONTH, Field("price_per_kg", "number", minimum=0)], ("month",), strict=True
        ),
        Spec(
            "size_grades",
            [YEAR, MONTH, Field("grade", "text"), Field("catch_kg", "kg", logged, minimum=0)],
            ("year", "month", "grade"),
        ),
        *(Spec(name, figure, strict=True) for name in ("published", "true_figures")),
    ]
