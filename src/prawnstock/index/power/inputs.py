"""The inputs of the catch-rate models, and the columns of their files."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import YEAR, Context, Field, Spec

INPUTS = [
    InputTable(
        "fishing_power",
        "A fishing-power series made elsewhere, instead of `power.terms`.",
        position=28,
        stands_alone=False,
    ),
]


def specs(context: Context) -> list[Spec]:
    return [
        Spec(
            "fishing_power",
            [YEAR, Field("fishing_power", "number", minimum=0.001, maximum=999)],
            ("year",),
            strict=True,
        ),
    ]
