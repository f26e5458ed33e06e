"""The columns of the samples that split the catch, and its groups of bycatch."""

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import DATE, POSITION, Context, Field, Spec, extra

INPUTS = [
    InputTable(
        "species_samples",
        "One row for each sample of the catch that was sorted to species.",
        position=5,
        stands_alone=False,
    ),
    InputTable(
        "bycatch_samples",
        "The same for the groups of `species.bycatch`. Each group may have its own files.",
        position=6,
        stands_alone=False,
    ),
]


def specs(context: Context) -> list[Spec]:
    """With several groups, a file need not have them all. The masses are listed pair by pair."""
    several = len(context.species.bycatch) > 1
    masses = [
        extra(column, "kg", optional=several, minimum=0) for column in context.species.split_columns
    ]
    return [
        Spec("bycatch_samples", [DATE, *POSITION, *masses]),
        Spec(
            "species_samples",
            [
                DATE,
                *POSITION,
                Field("target_kg", "kg", f"{context.species.target}_kg", minimum=0),
                Field("other_kg", "kg", f"{context.species.other}_kg", minimum=0),
            ],
        ),
    ]
