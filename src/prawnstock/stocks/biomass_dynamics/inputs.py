"""The inputs of the biomass dynamics model, and the columns of their files."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import YEAR, Context, Spec, extra

INPUTS = [
    InputTable(
        "stock",
        "For `biomass_dynamics` alone: one stock's annual catch and standardised CPUE.",
        position=19,
        stands_alone=False,
    ),
]


def specs(context: Context) -> list[Spec]:
    return [
        Spec(
            "stock",
            [YEAR, extra("catch_t", "t", minimum=0), extra("cpue", "number", minimum=0)],
            ("year",),
            "catch_t",
            strict=True,
        ),
    ]
