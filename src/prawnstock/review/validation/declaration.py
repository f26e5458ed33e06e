"""What this method adds to a study."""

from prawnstock.engine.declaring import Method
from prawnstock.review.validation import schemas

METHOD = Method(
    tables=schemas.VALIDATION,
)
