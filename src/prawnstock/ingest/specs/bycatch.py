"""The columns of the samples that split groups of bycatch."""

from prawnstock.ingest.specs.fields import DATE, POSITION, Context, Spec, extra


def specs(context: Context) -> list[Spec]:
    """With several groups, a file need not have them all. The masses are listed pair by pair."""
    several = len(context.species.bycatch) > 1
    masses = [
        extra(column, "kg", optional=several, minimum=0) for column in context.species.split_columns
    ]
    return [Spec("bycatch_samples", [DATE, *POSITION, *masses])]
