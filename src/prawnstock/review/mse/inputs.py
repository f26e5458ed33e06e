"""The inputs of the strategy evaluation, and the columns of their files."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import CLIMATE_YEAR, MONTH, YEAR, Context, Field, Spec, extra

PHASES = {"el_nino": -1.0, "neutral": 0.0, "la_nina": 1.0}

INPUTS = [
    InputTable(
        "climate_phases",
        "For `mse`, instead of those two: which years were El Niño or La Niña, and how wet.",
        position=32,
        stands_alone=False,
    ),
    InputTable(
        "operating_deviations",
        "For `mse`: the recruitment deviations of the operating models that are `given`.",
        position=33,
        stands_alone=False,
    ),
    InputTable(
        "prices", "The price in each calendar month, for `mse`.", position=34, stands_alone=False
    ),
]


def specs(context: Context) -> list[Spec]:
    return [
        Spec(
            "climate_phases",
            [
                CLIMATE_YEAR,
                Field("phase", "text", choices=tuple(PHASES)),
                extra("rain_over_median", "number", minimum=0, maximum=20),
            ],
            ("year",),
            strict=True,
        ),
        Spec(
            "operating_deviations",
            [Field("model", "text"), YEAR, Field("deviation", "number", minimum=-10, maximum=10)],
            ("model", "year"),
            strict=True,
        ),
        Spec(
            "prices", [MONTH, Field("price_per_kg", "number", minimum=0)], ("month",), strict=True
        ),
    ]
