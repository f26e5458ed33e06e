"""The inputs of the bio-economic optimum, and the columns of their files."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import YEAR, Context, Field, Spec

ACCOUNTS = ("fixed_costs", "other_revenue", "other_variable_costs", "revenue", "days_per_boat")

INPUTS = [
    InputTable(
        "accounts",
        "For `bio_economics`: the average vessel's accounts, for the effort that breaks even.",
        position=18,
        stands_alone=False,
    ),
]


def specs(context: Context) -> list[Spec]:
    return [
        Spec(
            "accounts",
            [
                YEAR,
                *(
                    Field(column, "number", minimum=column == "days_per_boat")
                    for column in ACCOUNTS
                ),
                Field("net_revenue_per_day", "number"),
            ],
            ("year",),
            strict=True,
        ),
    ]
