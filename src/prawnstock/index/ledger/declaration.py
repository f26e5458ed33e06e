"""What this method adds to a study."""

from prawnstock.engine.declaring import Method, Read, Stage
from prawnstock.index.ledger import schemas

METHOD = Method(
    stages=[
        Stage(
            "balance_ledger",
            "Account for every row and tonne between the files and the model.",
            needs=["cpue"],
            reads=[
                Read("ingest", "ledger logbook catch annual_catch"),
                Read("cpue", "index"),
                Read("split", "catch"),
                Read("reconcile", "landings", when="inputs.landings"),
            ],
            settings=["calendar"],
            writes=schemas.LEDGER,
            feeds_advice=True,
            shown="",
        )
    ],
)
