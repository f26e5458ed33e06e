"""What this method adds to a study."""

from prawnstock.engine.declaring import Method, Read, Stage
from prawnstock.report.disclosure import schemas

METHOD = Method(
    stages=[
        Stage(
            "withhold_small_cells",
            "Prepare the catch and effort that the report may show.",
            needs=["report|low_data", "cpue"],
            reads=[
                Read("cpue", "index"),
                Read("sufficiency", "periods"),
                Read("ledger", "catch"),
                Read("split", "catch"),
                Read("ingest", "removed", when="inputs.logbook"),
                Read("ingest", "catch annual_catch"),
            ],
            settings=["calendar", "confidentiality"],
            writes=schemas.DISCLOSURE,
            files=lambda basis: basis.earlier_releases,
        )
    ],
    exhibits=["figures", "tables"],
)
