"""The columns of the inputs of growth from length frequencies."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import DATE, Context, Field, Spec, extra

INPUTS = [
    InputTable("length_frequencies", "For `growth`: counts by date and length.", position=24),
]


def specs(context: Context) -> list[Spec]:
    return [
        Spec(
            "length_frequencies",
            [
                DATE,
                extra("sample", "text", optional=True),
                extra("sex", "text", optional=True),
                Field("length_mm", "number", minimum=0.001, aliases=("mid_length",)),
                Field("count", "whole", minimum=0),
            ],
            ("date", "sample", "sex", "length_mm"),
        )
    ]
