"""The input of indices of abundance, and the columns of its files."""

from dataclasses import replace

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import YEAR, Context, Spec, extra

INPUTS = [
    InputTable(
        "abundance",
        "Any number of indices of abundance, by year or period, with gaps.",
        position=15,
        stands_alone=False,
    )
]


def specs(context: Context) -> list[Spec]:
    fields = [
        extra("series", "text", optional=True),
        YEAR,
        replace(context.period, essential=False, optional=True),
        extra("value", "number", minimum=0),
        extra("cv", "number", optional=True, minimum=0, maximum=5),
    ]
    return [Spec("abundance", fields, ("series", "year", "period"), strict=True)]
