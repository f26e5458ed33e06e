"""The columns of the inputs of the environment report card."""

from dataclasses import replace

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import CLIMATE_YEAR, MONTH, Context, Field, Spec, extra

INPUTS = [
    InputTable(
        "environment",
        "For `environment` and `regional`: any series, by year or by month.",
        position=27,
    ),
]


def specs(context: Context) -> list[Spec]:
    return [
        Spec(
            "environment",
            [
                Field("series", "prose"),
                extra("region", "text", optional=True),
                CLIMATE_YEAR,
                replace(MONTH, essential=False, optional=True),
                extra("value", "number"),
            ],
            strict=True,
        )
    ]
