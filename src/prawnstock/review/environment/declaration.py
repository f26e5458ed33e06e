"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.review.environment import inputs, schemas, settings

METHOD = Method(
    headings=[Heading("environment", settings.ReportCardSettings, "The environment report card.")],
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "grade_environment",
            "Give each environmental series its anomalies, its trend and this year's grade.",
            needs=["environment"],
            reads=[Read("ingest", "environment soi rainfall"), Read("sufficiency", "periods")],
            settings=["environment", "calendar.assessment_year", "calendar.first_month"],
            writes=schemas.ENVIRONMENT,
            chapter=Chapter("_environment.qmd", 170),
        )
    ],
    exhibits=["figures", "tables"],
)
