"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.harvest.choice import as_published
from prawnstock.harvest.control.declaration import RULE_READS, RULE_SETTINGS, rule_files
from prawnstock.review.uncertainty import schemas, settings
from prawnstock.stocks.assessment.declaration import SUBJECT

METHOD = Method(
    headings=[
        Heading(
            "uncertainty",
            settings.UncertaintySettings,
            "Calibrated intervals and the decision table.",
        )
    ],
    stages=[
        Stage(
            "refit_with_uncertainty",
            "Refit by marginal likelihood and MCMC, and with the split and fishing power in error.",
            needs=["advice", "uncertainty"],
            unless=lambda given: not as_published(given.get),
            reads=[*SUBJECT, Read("split", "covariance"), Read("power", "covariance")],
            settings=["biology", "assessment", "calendar", "uncertainty.mcmc"],
            writes=schemas.UNCERTAINTY,
            shown="methods notes",
            cautions=70,
        ),
        Stage(
            "assess_risk",
            "Carry those fits to the advice, and make the decision table.",
            needs=["advice|triggers", "uncertainty"],
            reads=[
                *RULE_READS,
                Read("uncertainty", "methods states covariance"),
                Read("power", "series"),
                Read("advice", "decision summary"),
            ],
            settings=[*RULE_SETTINGS, "sufficiency", "uncertainty"],
            writes=schemas.RISK,
            files=rule_files,
            holds_advice=True,
            chapter=Chapter("_risk.qmd", 60, if_rows="intervals", of_fit=True),
            cautions=80,
        ),
    ],
    exhibits=["figures", "tables"],
)
