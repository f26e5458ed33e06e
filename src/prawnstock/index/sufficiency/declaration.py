"""What this method adds to a study."""

from prawnstock.engine.declaring import Heading, Method, Read, Stage
from prawnstock.index.sufficiency import schemas, settings, ties

METHOD = Method(
    headings=[Heading("sufficiency", settings.SufficiencySettings, "The data rules.")],
    ties=ties.check,
    stages=[
        Stage(
            "apply_data_rules",
            "Count boat days, and decide which years and periods have enough.",
            needs=["sufficiency"],
            reads=[Read("ingest", "logbook boat_days catch annual_catch")],
            settings=["calendar", "sufficiency"],
            writes=schemas.SUFFICIENCY,
            feeds_advice=True,
            shown="notes",
            cautions=110,
        )
    ],
)
