"""What this method adds to a study."""

from prawnstock.engine.declaring import Heading, Method, Read, Stage
from prawnstock.stocks.size_structured import inputs, schemas, settings, ties

METHOD = Method(
    headings=[
        Heading(
            "size_structured",
            settings.SizeStructuredSettings,
            "The size-structured model, of both species.",
            needs=["split", "cpue"],
        )
    ],
    ties=ties.check,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "review_sizes",
            "Set the size-structured fit beside its data.",
            needs=["size_structured"],
            reads=[
                Read("cpue", "index"),
                Read("sufficiency", "periods"),
                Read("tally", "weeks"),
                Read("surveys", "indices"),
                Read("ingest", "surveys lengths tags"),
                Read("assessment", "fit state"),
            ],
            settings=["calendar", "species", "size_structured"],
            writes=schemas.SIZES,
        )
    ],
    exhibits=["figures", "tables"],
)
