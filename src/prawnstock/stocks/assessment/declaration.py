"""What this method adds to a study."""

from prawnstock.engine.declaring import Method, Read, Stage
from prawnstock.stocks.assessment import schemas
from prawnstock.stocks.production.declaration import FITTED_GROWTH

ASSESSES = "assessment|delay_difference|size_structured"
MODEL = ["calendar", "biology", "assessment", "delay_difference", "size_structured", "species"]
# What a stock is fitted to.
SERIES = [
    *FITTED_GROWTH,
    Read("cpue", "index"),
    Read("sufficiency", "periods"),
    Read("tally", "weeks"),
    Read("surveys", "indices"),
    Read("ingest", "recruitment_priors fleets coverage surveys lengths tags"),
]
# What it is refitted from.
SUBJECT = [*SERIES, Read("assessment", "fit")]
# With these, a fit is out of date as soon as the study gains such an input.
_OPTIONAL = ["inputs.coverage", "inputs.surveys", "inputs.tags", "survey_indices"]

METHOD = Method(
    stages=[
        Stage(
            "fit_assessment",
            "Fit the stock's model, unless the year has too few boat days.",
            needs=[ASSESSES],
            reads=[*SERIES, Read("ledger", "catch")],
            settings=[*MODEL, *_OPTIONAL, "replay", "advice.target_from"],
            writes=schemas.ASSESSMENT,
            feeds_advice=True,
            shown="fit parameters trajectory derived observations objective notes",
            cautions=20,
        )
    ],
)
