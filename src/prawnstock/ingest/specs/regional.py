"""The columns of the inputs of the regional model."""

from prawnstock.ingest.specs.fields import DATE, YEAR, Context, Field, Spec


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
                Field("sex", "text", choices=("female", "male")),
                Field("length_mm", "number", minimum=1, maximum=200),
                Field("count", "whole", minimum=0),
            ],
            ("region", "date", "sample", "species", "sex", "length_mm"),
        ),
    ]
