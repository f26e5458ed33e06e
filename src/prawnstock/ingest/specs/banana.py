"""The columns of the inputs of the banana prawn season."""

from prawnstock.ingest.specs.fields import DATE, VESSEL, YEAR, Context, Field, Spec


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
