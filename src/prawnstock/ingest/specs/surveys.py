"""The columns of the inputs of the survey indices."""

from prawnstock.ingest.specs.fields import Context, Spec


def specs(context: Context) -> list[Spec]:
    return []
