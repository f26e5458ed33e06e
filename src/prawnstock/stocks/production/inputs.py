"""The inputs of the production model, and the columns of their files."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import YEAR, Context, Field, Spec

INPUTS = [
    InputTable(
        "recruitment_priors",
        "Earlier estimates of recruitment deviations, for `assessment.recruitment.prior_years`.",
        position=29,
        stands_alone=False,
    ),
]


def specs(context: Context) -> list[Spec]:
    return [
        Spec(
            "recruitment_priors",
            [YEAR, *(Field(column, "number") for column in ("deviation", "lower", "upper"))],
            ("year",),
            strict=True,
        ),
    ]
