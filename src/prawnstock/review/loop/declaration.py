"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Stage
from prawnstock.harvest.combinations import idle
from prawnstock.harvest.control.declaration import RULE_READS, RULE_SETTINGS, rule_files
from prawnstock.review.loop import schemas, settings

METHOD = Method(
    headings=[
        Heading(
            "closed_loop",
            settings.LoopSettings,
            "The rule in simulation, with the study's own model as the truth and the assessment.",
        )
    ],
    stages=[
        Stage(
            "simulate_management",
            "Fish the fitted stock by the rule, and assess it again each year.",
            needs=["advice", "closed_loop"],
            unless=idle("closed_loop"),
            reads=RULE_READS,
            settings=[*RULE_SETTINGS, "closed_loop"],
            writes=schemas.LOOP,
            files=rule_files,
            parts=2,
            holds_advice=True,
            chapter=Chapter("_loop.qmd", 95, if_rows="performance", of_fit=True),
        )
    ],
    exhibits=["figures", "tables"],
)
