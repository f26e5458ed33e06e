"""What this method adds to a study."""

from prawnstock.engine.declaring import Method, Read, Stage
from prawnstock.harvest.advice import schemas
from prawnstock.harvest.control.declaration import RULE_READS, RULE_SETTINGS, rule_files

ADVISES = "advice|triggers|bio_economics"

METHOD = Method(
    stages=[
        Stage(
            "collect_history",
            "Take past breaches of the limit from the releases.",
            needs=[ADVISES],
            reads=[
                Read("sufficiency", "periods"),
                Read("ingest", "fleets stock catch annual_catch"),
            ],
            settings=["calendar"],
            writes=schemas.HISTORY,
            files=lambda basis: basis.earlier_releases,
            feeds_advice=True,
            stored_only=True,
        ),
        Stage(
            "give_advice",
            "Apply the harvest strategy. This is the rule that stops if the fit failed.",
            needs=[ADVISES],
            reads=[
                *RULE_READS,
                Read("power", "series"),
                Read("assessment", "trajectory", when="triggers"),
                Read("yields", "points"),
                Read("ingest", "logbook", when="triggers.other_catch_t"),
                Read("ingest", "logbook positions", when="triggers.days_from_positions"),
                Read("assessment", "trajectory", when="bio_economics"),
                Read("optimum", "value effort stocks points figures chances"),
            ],
            settings=[
                *RULE_SETTINGS,
                "sufficiency",
                "assessment.estimation",
                "bio_economics",
                "size_structured.estimation",
            ],
            writes=schemas.ADVICE,
            files=rule_files,
            feeds_advice=True,
            holds_advice=True,
            cautions=10,
        ),
    ],
)
