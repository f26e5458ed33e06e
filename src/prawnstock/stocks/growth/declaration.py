"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.stocks.growth import inputs, schemas, settings

METHOD = Method(
    headings=[
        Heading("growth", settings.LengthGrowthSettings, "Growth curves from length frequencies.")
    ],
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "fit_growth",
            "Fit growth curves to length frequencies, by ELEFAN and by the cohort model.",
            needs=["growth"],
            reads=[Read("ingest", "length_frequencies")],
            settings=[
                "growth",
                "calendar.assessment_year",
                "calendar.first_month",
                "biology.growth.from_lengths",
            ],
            writes=schemas.GROWTH,
            feeds_advice=True,
            feeds_if="biology.growth.from_lengths",
            chapter=Chapter("_growth.qmd", 150),
            cautions=160,
        )
    ],
    exhibits=["figures", "tables"],
)
