"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.review.diagnostics import schemas, settings
from prawnstock.stocks.assessment.declaration import MODEL, SUBJECT
from prawnstock.stocks.choice import ASSESSES

METHOD = Method(
    headings=[Heading("diagnostics", settings.DiagnosticsSettings, "Checks of the fit.")],
    stages=[
        Stage(
            "check_fit",
            "Make the acceptance table, with jitters, profiles and retrospective peels.",
            needs=[ASSESSES, "diagnostics"],
            reads=[*SUBJECT, Read("assessment", "state", when="size_structured")],
            settings=[*MODEL, "diagnostics"],
            writes=schemas.DIAGNOSTICS,
            chapter=Chapter("_diagnostics.qmd", 80, if_rows="runs", of_fit=True),
            cautions=60,
        )
    ],
    exhibits=["figures", "tables"],
)
