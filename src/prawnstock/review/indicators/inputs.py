"""The inputs of the indicators, and the columns of their files."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import MONTH, YEAR, Context, Field, Spec

INPUTS = [
    InputTable(
        "size_grades",
        "Catch by year, month and size grade, for `indicators`.",
        position=35,
        stands_alone=False,
    ),
]


def specs(context: Context) -> list[Spec]:
    logged = f"{context.species.group}_kg"
    return [
        Spec(
            "size_grades",
            [YEAR, MONTH, Field("grade", "text"), Field("catch_kg", "kg", logged, minimum=0)],
            ("year", "month", "grade"),
        ),
    ]
