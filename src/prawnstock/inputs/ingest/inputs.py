"""The inputs of the catch, the effort and their account, and the columns of their files."""

from prawnstock.engine.declaring import InputTable
from prawnstock.engine.settings.files import RegionFile
from prawnstock.inputs.fields import (
    DATE,
    HOURS_PER_DAY,
    POSITION,
    VESSEL,
    YEAR,
    Context,
    Field,
    Spec,
    extra,
)

INPUTS = [
    InputTable(
        "logbook",
        "One row for each vessel and day, or for each shot or trip.",
        position=1,
        stands_alone=False,
    ),
    InputTable(
        "grid",
        "One row for each cell, with its region and covariates.",
        position=2,
        stands_alone=False,
    ),
    InputTable(
        "regions",
        "Polygons that place positions in regions, instead of the grid's `region` column.",
        position=3,
        model=RegionFile,
        stands_alone=False,
    ),
    InputTable(
        "vessels",
        "One row for each vessel and year, with its gear.",
        position=4,
        stands_alone=False,
    ),
    InputTable(
        "records",
        "For fishing power without a logbook: a vessel's catch and effort, in shots or totals.",
        position=9,
        stands_alone=False,
    ),
    InputTable(
        "catch",
        "Instead of a logbook: the stock's catch in each year and period.",
        position=10,
        stands_alone=False,
    ),
    InputTable(
        "annual_catch",
        "Instead of a logbook: the stock's catch in each year.",
        position=11,
        stands_alone=False,
    ),
    InputTable(
        "boat_days",
        "With aggregated catch: the effort in each year, or year and period.",
        position=12,
        stands_alone=False,
    ),
]


def specs(context: Context) -> list[Spec]:
    catch_t = extra("catch_t", "t", minimum=0)
    logged, most_kg = f"{context.species.group}_kg", context.settings.max_daily_catch_kg
    shot_headers = ("shot_no", "shot_number", "shot_id", "tow", "haul", "time", "start_time")
    return [
        Spec(
            "logbook",
            [
                VESSEL,
                DATE,
                *POSITION,
                extra(
                    "hours", "number", optional=True, minimum=0, maximum=HOURS_PER_DAY, daily=True
                ),
                Field("catch_kg", "kg", logged, minimum=0, maximum=most_kg, daily=True),
                Field("shot", "text", essential=False, optional=True, aliases=shot_headers),
            ],
            mass="catch_kg",
        ),
        Spec("grid", [*POSITION, extra("region", "text", optional=context.polygons)], ("cell",)),
        Spec("vessels", [VESSEL, YEAR], ("vessel", "year")),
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
        Spec("catch", [YEAR, context.period, catch_t], ("year", "period"), "catch_t", strict=True),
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
                context.period,
                extra("boat_days", "number", minimum=0),
                extra("withheld", "flag", optional=True),
            ],
            ("year", "period"),
            strict=True,
        ),
    ]
