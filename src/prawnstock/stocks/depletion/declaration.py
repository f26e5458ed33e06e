"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.stocks.depletion import inputs, schemas, settings

METHOD = Method(
    headings=[
        Heading(
            "banana", settings.BananaSettings, "The depletion of banana prawns within their season."
        )
    ],
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "fit_depletion",
            "Estimate each banana prawn season's starting biomass, and project a season's profit.",
            needs=["banana"],
            reads=[Read("ingest", "banana_logbook banana_prices")],
            settings=["calendar", "banana"],
            writes=schemas.BANANA,
            feeds_advice=True,
            chapter=Chapter("_banana.qmd", 120),
            cautions=170,
        )
    ],
    exhibits=["figures", "tables"],
)
