"""What this method adds to a study."""

from prawnstock.engine.declaring import Method
from prawnstock.review.idle.finding import idle_settings

METHOD = Method(remarks=idle_settings)
