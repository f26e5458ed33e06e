"""The input of indices of abundance, and the columns of its files."""

import math
from dataclasses import replace

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import YEAR, Context, Field, Spec, extra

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
        YEAR,
        extra("series", "prose", optional=True),
        replace(context.period, essential=False, optional=True, absent=math.nan),
        extra("value", "number", minimum=0),
        Field(
            "cv",
            "number",
            essential=False,
            optional=True,
            minimum=0,
            maximum=5,
            hint="A CV is a proportion: 0.2 for 20%.",
        ),
    ]
    return [Spec("abundance", fields, ("series", "year", "period"), strict=True)]
