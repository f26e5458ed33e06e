"""The columns of the inputs of the regional model."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import DATE, SEX, YEAR, Context, Field, Spec

INPUTS = [
    InputTable(
        "regional_catch",
        "For `regional`, instead of a logbook: catch and effort by region and week.",
        position=25,
    ),
    InputTable("regional_lengths", "For the same: counts by region and length.", position=26),
]


def specs(context: Context) -> list[Spec]:
    region, species = Field("region", "text"), context.species
    return [
        Spec(
            "regional_catch",
            [
                region,
                YEAR,
                Field("week", "whole", minimum=1, maximum=52),
                Field("catch_kg", "kg", minimum=0),
                Field("boat_days", "number", minimum=0),
            ],
            ("region", "year", "week"),
            "catch_kg",
            strict=True,
        ),
        Spec(
            "regional_lengths",
            [
                region,
                DATE,
                Field("sample", "text"),
                Field("species", "text", choices=(species.target, species.other)),
                SEX,
                Field("length_mm", "number", minimum=1, maximum=200),
                Field("count", "whole", minimum=0),
            ],
            ("region", "date", "sample", "species", "sex", "length_mm"),
        ),
    ]
