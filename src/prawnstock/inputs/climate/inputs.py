"""The inputs of the climate series, and the columns of their files."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import CLIMATE_YEAR, MONTH, Context, Field, Spec

INPUTS = [
    InputTable(
        "soi",
        "The monthly Southern Oscillation Index, for `indicators`, `mse` and `environment`.",
        position=30,
        stands_alone=False,
    ),
    InputTable(
        "rainfall",
        "Monthly rainfall at one station, for the same.",
        position=31,
        stands_alone=False,
    ),
]


def specs(context: Context) -> list[Spec]:
    rain_headers = ("Monthly Precipitation Total (millimetres)", "rainfall")
    return [
        Spec(
            "soi",
            [CLIMATE_YEAR, MONTH, Field("soi", "number", essential=False, minimum=-80, maximum=80)],
            ("year", "month"),
            strict=True,
        ),
        Spec(
            "rainfall",
            [
                CLIMATE_YEAR,
                MONTH,
                Field(
                    "rainfall_mm",
                    "number",
                    essential=False,
                    minimum=0,
                    maximum=6000,
                    aliases=rain_headers,
                ),
            ],
            ("year", "month"),
            strict=True,
        ),
    ]
