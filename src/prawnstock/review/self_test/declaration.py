"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Stage
from prawnstock.harvest.choice import unless_published
from prawnstock.review.self_test import schemas, settings
from prawnstock.stocks.assessment.declaration import SUBJECT

METHOD = Method(
    headings=[
        Heading(
            "self_test", settings.SelfTestSettings, "The coverage of the intervals, by simulation."
        )
    ],
    stages=[
        Stage(
            "run_self_test",
            "Measure the intervals' coverage in data simulated from the fit.",
            needs=["advice", "self_test"],
            unless=unless_published,
            reads=[*SUBJECT],
            settings=["biology", "assessment", "sufficiency", "advice", "self_test"],
            writes=schemas.SELF_TEST,
            parts=2,
            shown="summary",
            chapter=Chapter("_self_test.qmd", 70, if_rows="summary", of_fit=True),
        )
    ],
    exhibits=["tables"],
)
