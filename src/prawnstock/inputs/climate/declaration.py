"""What this method adds to a study."""

from prawnstock.engine.declaring import Method
from prawnstock.inputs.climate import inputs, schemas, ties

METHOD = Method(
    ties=ties.check,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
)
