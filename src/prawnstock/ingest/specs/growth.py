"""The columns of the inputs of growth from length frequencies."""

from prawnstock.ingest.specs.fields import DATE, Context, Field, Spec, extra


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
