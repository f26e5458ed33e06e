"""What this method adds to a study."""

from prawnstock.engine.declaring import Heading, Method, Read, Stage
from prawnstock.index.cpue import schemas, settings, ties

METHOD = Method(
    headings=[
        Heading(
            "cpue", settings.CpueSettings, "The abundance index.", needs=["power", "sufficiency"]
        )
    ],
    ties=ties.check,
    stages=[
        Stage(
            "standardise_cpue",
            "Sum catch by period, and divide its rate by fishing power.",
            needs=["cpue"],
            reads=[
                Read("sufficiency", "periods"),
                Read("power", "series"),
                Read("split", "catch"),
                Read("ingest", "catch annual_catch"),
            ],
            settings=["calendar", "cpue"],
            writes=schemas.CPUE,
            feeds_advice=True,
            shown="",
        )
    ],
)
