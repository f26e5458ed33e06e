"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.review.regional import inputs, schemas, settings

METHOD = Method(
    headings=[
        Heading(
            "regional",
            settings.RegionalSettings,
            "A delay-difference model by region, with environmental drivers.",
        )
    ],
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "fit_regions",
            "Fit the regional model with and without each driver, and project it.",
            needs=["regional"],
            reads=[
                Read("split", "catch strategies"),
                Read("power", "series"),
                Read("assessment", "derived", when="size_structured"),
                Read("ingest", "regional_catch regional_lengths environment tags grid coverage"),
            ],
            settings=["calendar", "species", "regional", "confidentiality", "bio_economics"],
            writes=schemas.REGIONAL,
            chapter=Chapter("_regional.qmd", 160),
        )
    ],
    exhibits=["figures", "tables"],
)
