"""The columns of the inputs of the banana prawn season."""

from prawnstock.ingest.specs.fields import Context, Spec


def specs(context: Context) -> list[Spec]:
    return []
