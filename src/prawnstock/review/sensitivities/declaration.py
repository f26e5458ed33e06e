"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.harvest.advice.declaration import ADVISES
from prawnstock.harvest.control.declaration import rule_files
from prawnstock.review.sensitivities import schemas, settings, ties

METHOD = Method(
    headings=[
        Heading(
            "sensitivities",
            settings.Cases,
            "Cases by name, each with the settings that it changes, as `{biology.steepness: 0.5}`.",
        )
    ],
    ties=ties.check,
    stages=[
        Stage(
            "run_sensitivities",
            "Repeat the calculation for each case, from the first stage that it changes.",
            needs=[ADVISES, "sensitivities"],
            reads=[
                Read("assessment", "fit parameters trajectory observations indices"),
                Read("advice", "summary series"),
            ],
            settings=["sensitivities"],
            writes=schemas.SENSITIVITIES,
            files=rule_files,
            repeats="from tables",
            holds_advice=True,
            chapter=Chapter(
                "_sensitivities.qmd", 90, if_rows="summary", of_fit=True, unless="bio_economics"
            ),
        )
    ],
    exhibits=["figures", "tables"],
)
