"""The columns of the inputs of the regional model."""

from prawnstock.ingest.specs.fields import Context, Spec


def specs(context: Context) -> list[Spec]:
    return []
