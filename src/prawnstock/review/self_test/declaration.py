"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Stage
from prawnstock.harvest.control.declaration import RULE_SETTINGS, rule_files
from prawnstock.review.self_test import schemas, settings
from prawnstock.stocks.assessment.declaration import STOCK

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
            needs=["advice|triggers", "self_test"],
            reads=STOCK,
            settings=[*RULE_SETTINGS, "sufficiency", "self_test"],
            files=rule_files,
            writes=schemas.SELF_TEST,
            parts=2,
            shown="summary",
            chapter=Chapter("_self_test.qmd", 70, if_rows="summary", of_fit=True),
        )
    ],
    exhibits=["tables"],
)
