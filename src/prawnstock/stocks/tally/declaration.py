"""What this method adds to a study."""

from prawnstock.engine.declaring import Method, Read, Stage
from prawnstock.stocks.tally import schemas

METHOD = Method(
    stages=[
        Stage(
            "tally_strategies",
            "Sum catch and effort by week and fishing strategy, and the bycatch by year and area.",
            needs=["size_structured"],
            reads=[
                Read("split", "catch strategies"),
                Read("power", "series"),
                Read("ingest", "grid"),
            ],
            settings=["calendar.first_month", "species", "biomass_dynamics"],
            writes=schemas.TALLY,
            feeds_advice=True,
            shown="weeks notes",
            cautions=140,
        )
    ],
)
