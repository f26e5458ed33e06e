"""What this method adds to a study."""

from typing import Literal

from prawnstock.engine.declaring import Heading, Method, Read, Stage
from prawnstock.stocks.assessment import schemas, ties
from prawnstock.stocks.choice import ASSESSES, MODELS
from prawnstock.stocks.production.declaration import FITTED_GROWTH
from prawnstock.stocks.series.declaration import SOURCES

# The settings that `model_of` may ask for.
MODEL = [
    "calendar",
    "biology",
    "assessment",
    "delay_difference",
    "size_structured",
    "biomass_dynamics",
    "advising_model",
    "species",
]
# What a stock is fitted to.
SERIES = [
    *FITTED_GROWTH,
    *SOURCES,
    Read("tally", "weeks"),
    Read("surveys", "indices"),
    Read("ingest", "recruitment_priors surveys lengths tags"),
]
# What it is refitted from.
SUBJECT = [*SERIES, Read("assessment", "fit")]
# What a model's `stock` is made from.
STOCK = [*SERIES, Read("assessment", "fit parameters state covariance draws")]
# With these, a fit is out of date as soon as the study gains such an input.
_OPTIONAL = [
    "inputs.coverage",
    "inputs.abundance",
    "inputs.surveys",
    "inputs.tags",
    "survey_indices",
]

METHOD = Method(
    headings=[
        Heading(
            "advising_model",
            Literal[tuple(MODELS)],
            "Of several models of the stock, the section of the one that advises. By default it "
            "is the first of these that the study has.",
        )
    ],
    ties=ties.check,
    stages=[
        Stage(
            "fit_assessment",
            "Fit the stock's model, unless the year has too few boat days.",
            needs=[ASSESSES],
            reads=[*SERIES, Read("ledger", "catch")],
            settings=[*MODEL, *_OPTIONAL, "replay", "advice.target_from"],
            writes=schemas.ASSESSMENT,
            feeds_advice=True,
            shown="fit parameters trajectory derived observations objective indices priors notes",
            cautions=20,
        )
    ],
)
