"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.engine.schemas.columns import notes_of
from prawnstock.review.readiness import settings

METHOD = Method(
    headings=[
        Heading("readiness", settings.ReadinessSettings, "Whether the data could give advice.")
    ],
    stages=[
        Stage(
            "judge_readiness",
            "Say what the data lack for advice.",
            needs=["readiness"],
            reads=[Read("ingest", "logbook coverage")],
            settings=["calendar", "readiness"],
            writes=[notes_of("readiness")],
            chapter=Chapter("_readiness.qmd", 1),
            cautions=5,
        )
    ],
)
