"""The inputs of reconciliation, and the columns of their files."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import DATE, POSITION, VESSEL, YEAR, Context, Field, Spec

INPUTS = [
    InputTable(
        "landings",
        "Landed catch by vessel and year, for `reconcile`.",
        position=7,
        stands_alone=False,
    ),
    InputTable(
        "positions", "Vessel-monitoring positions, for `reconcile`.", position=8, stands_alone=False
    ),
]


def specs(context: Context) -> list[Spec]:
    logged = f"{context.species.group}_kg"
    return [
        Spec(
            "landings",
            [VESSEL, YEAR, Field("landed_kg", "kg", logged, minimum=0)],
            ("vessel", "year"),
            mass="landed_kg",
        ),
        Spec("positions", [VESSEL, DATE, *POSITION]),
    ]
