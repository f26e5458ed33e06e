"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.review.in_season import schemas, settings

METHOD = Method(
    headings=[
        Heading(
            "in_season_trigger", settings.WithinStudy, "The catch rate that ends a season early."
        )
    ],
    stages=[
        Stage(
            "read_in_season_trigger",
            "Set each year's catch rate in the weeks of the trigger against it.",
            needs=["in_season_trigger"],
            reads=[Read("ingest", "logbook")],
            settings=["calendar", "in_season_trigger"],
            writes=schemas.IN_SEASON,
            chapter=Chapter("_in_season.qmd", 130),
        )
    ],
    exhibits=["figures", "tables"],
)
