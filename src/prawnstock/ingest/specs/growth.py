"""The columns of the inputs of growth from length frequencies."""

from prawnstock.ingest.specs.fields import Context, Spec


def specs(context: Context) -> list[Spec]:
    return []
