"""The inputs of the delay-difference model (Turnbull 2019), and the columns of their files."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import YEAR, Context, Field, Spec

INPUTS = [
    InputTable(
        "fleets",
        "For `delay_difference` alone: each period's catch, with fleets' efforts as covariates.",
        position=13,
        stands_alone=False,
    ),
    InputTable(
        "coverage",
        "For `delay_difference`: the share of a year's fishing that was logged, if not all.",
        position=14,
        stands_alone=False,
    ),
]


def specs(context: Context) -> list[Spec]:
    logged = f"{context.species.group}_kg"
    return [
        Spec(
            "fleets",
            [YEAR, context.period, Field("catch_kg", "kg", logged, essential=False, minimum=0)],
            ("year", "period"),
            "catch_kg",
            strict=True,
        ),
        Spec(
            "coverage",
            [YEAR, Field("coverage", "number", minimum=0.001, maximum=1)],
            ("year",),
            strict=True,
        ),
    ]
