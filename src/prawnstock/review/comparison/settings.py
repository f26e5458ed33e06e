"""Settings of the comparison with published figures."""

from prawnstock.engine.settings.base import Positive, Section, Year


class ComparisonSettings(Section):
    """Sets the results beside `inputs.published`."""

    tolerance: Positive = 0.1
    """The relative difference within which two figures are said to agree."""
    assessment_year: Year | None = None
    """The published assessment's. In any other year, figures with no year are not compared."""
    tuned_to: list[str] = []
    """The quantities that some setting was chosen to match. Their agreement proves little, and the
    report marks them."""
    caveat: str = ""
    """What a reader should know before trusting any agreement."""
