"""What this method adds to a study."""

from prawnstock.engine.declaring import Method, Read, Stage
from prawnstock.stocks.choice import ASSESSES
from prawnstock.stocks.series import inputs, schemas, ties

# What `series_from` takes the data from.
SOURCES = [
    Read("cpue", "index"),
    Read("sufficiency", "periods"),
    Read("ingest", "fleets coverage stock catch annual_catch abundance"),
]

METHOD = Method(
    ties=ties.check,
    implies=ties.implies,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "collect_series",
            "Show the catch, effort and indices in the one form that every stock model takes.",
            needs=[ASSESSES],
            reads=SOURCES,
            settings=["calendar"],
            writes=schemas.SERIES,
            cautions=85,
        )
    ],
    exhibits=["figures"],
)
