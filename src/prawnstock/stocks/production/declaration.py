"""What this method adds to a study."""

from prawnstock.engine.declaring import Heading, Method, Read
from prawnstock.stocks.production import inputs, schemas, settings, ties
from prawnstock.stocks.production.fitted_growth import filled_biology

# Every stage that uses `biology` reads these, for a fitted curve to be filled in.
FITTED_GROWTH = [Read("growth", "fits curves", when="biology.growth.from_lengths")]

METHOD = Method(
    headings=[
        Heading(
            "biology",
            settings.BiologySettings,
            "Growth, mortality and spawning.",
            filled=filled_biology,
        ),
        Heading(
            "assessment",
            settings.AssessmentSettings,
            "The production model.",
            needs=["biology"],
        ),
        Heading(
            "replay",
            settings.ReplaySettings,
            "Another program's estimates, through that model and strategy with no fit.",
        ),
    ],
    ties=ties.check,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    exhibits=["figures", "tables"],
)
