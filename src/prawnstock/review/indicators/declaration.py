"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.review.indicators import inputs, schemas, settings

METHOD = Method(
    headings=[
        Heading(
            "indicators",
            settings.IndicatorSettings,
            "Climate, in-season catch rates and size grades.",
        )
    ],
    defaults=settings.defaults,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "read_indicators",
            "The climate outlook, the in-season trigger and size grades. It needs no model.",
            needs=["indicators"],
            reads=[Read("ingest", "logbook soi rainfall size_grades")],
            settings=[
                "calendar.first_month",
                "indicators",
                "confidentiality",
                "inputs.soi",
                "inputs.size_grades",
            ],
            writes=schemas.INDICATORS,
            chapter=Chapter("_indicators.qmd", 180),
        )
    ],
    exhibits=["figures", "tables"],
)
