"""The columns of the inputs of the environment report card."""

from dataclasses import replace

from prawnstock.ingest.specs.fields import (
    MONTH,
    YEAR,
    Context,
    Field,
    Spec,
    extra,
)


def specs(context: Context) -> list[Spec]:
    return [
        Spec(
            "environment",
            [
                Field("series", "prose"),
                extra("region", "text", optional=True),
                replace(YEAR, minimum=1800),
                replace(MONTH, essential=False, optional=True),
                extra("value", "number"),
            ],
            strict=True,
        )
    ]
