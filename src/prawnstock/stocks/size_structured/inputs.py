"""The inputs of the size-structured model, and the columns of their files."""

from dataclasses import replace

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import DATE, SEX, YEAR, Context, Field, Spec

INPUTS = [
    InputTable(
        "surveys",
        "For `size_structured`: the indices of the recruitment and spawning surveys.",
        position=15,
        stands_alone=False,
    ),
    InputTable(
        "lengths",
        "For the same: counts by length, from the catch and the surveys.",
        position=16,
        stands_alone=False,
    ),
    InputTable(
        "tags", "For the same: tagged prawns that were recaptured.", position=17, stands_alone=False
    ),
]


def specs(context: Context) -> list[Spec]:
    kind_of_prawn = Field(
        "species", "text", choices=(context.species.target, context.species.other)
    )
    surveys = ("recruitment", "spawning")
    length = Field("length_mm", "number", minimum=1, maximum=200)
    return [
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
                SEX,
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
                SEX,
                *(replace(length, name=f"{when}_mm") for when in ("release", "recapture")),
                Field("days_at_liberty", "number", minimum=0, maximum=1100),
            ],
            ("tag",),
        ),
    ]
