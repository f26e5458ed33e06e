"""The columns of the inputs of the banana prawn season."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import DATE, VESSEL, YEAR, Context, Field, Spec

INPUTS = [
    InputTable(
        "banana_logbook", "For `banana`: each boat day's catch of banana prawns.", position=20
    ),
    InputTable(
        "banana_prices",
        "For the same: each year's price of banana prawns, and of the prawns fished instead.",
        position=21,
    ),
]


def specs(context: Context) -> list[Spec]:
    most_kg = context.settings.max_daily_catch_kg
    prices = [
        Field(name, "number", minimum=0.01) for name in ("price_per_kg", "other_price_per_kg")
    ]
    return [
        Spec(
            "banana_logbook",
            [VESSEL, DATE, Field("catch_kg", "kg", "banana_kg", minimum=0, maximum=most_kg)],
            ("vessel", "date"),
            "catch_kg",
        ),
        Spec("banana_prices", [YEAR, *prices], ("year",), strict=True),
    ]
