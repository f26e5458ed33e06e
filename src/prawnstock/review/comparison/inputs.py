"""The inputs of the comparison with published figures, and the columns of their files."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import Context, Field, Spec, extra

INPUTS = [
    InputTable(
        "published",
        "Figures from another assessment, for `comparison`.",
        position=36,
        stands_alone=False,
    ),
    InputTable(
        "true_figures",
        "The same from a simulation's truth. Only `comparison` reads them.",
        position=37,
        stands_alone=False,
    ),
]


def specs(context: Context) -> list[Spec]:
    figure = [
        Field("quantity", "prose"),
        extra("year", "whole", optional=True),
        Field("value", "number"),
        extra("lower", "number", optional=True),
        extra("upper", "number", optional=True),
        extra("source", "prose", optional=True),
    ]
    return [
        *(Spec(name, figure, strict=True) for name in ("published", "true_figures")),
    ]
