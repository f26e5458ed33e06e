"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.index.power import inputs, remarks, schemas, settings, ties

# What a catch-rate model is fitted to.
_FISHING = [
    Read("sufficiency", "periods"),
    Read("split", "catch"),
    Read("ingest", "records vessels grid"),
]

METHOD = Method(
    headings=[
        Heading("power", settings.PowerSettings, "Fishing power."),
        Heading(
            "power_review",
            settings.PowerReviewSettings,
            "The drivers of fishing power, and other series.",
        ),
        Heading(
            "indices",
            settings.IndicesSettings,
            "Conventional indices, to set beside the one that is assessed.",
        ),
    ],
    ties=ties.check,
    remarks=remarks.on_terms,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "estimate_fishing_power",
            "Fit the fishing-power model, or adopt a given series.",
            needs=["power"],
            reads=[*_FISHING, Read("ingest", "fishing_power")],
            settings=["calendar", "power"],
            writes=schemas.POWER,
            feeds_advice=True,
            shown="series coefficients notes",
            cautions=130,
        ),
        Stage(
            "review_power",
            "Show what drives the series, and set other series beside it.",
            needs=["power", "power_review"],
            reads=[*_FISHING, Read("power", "series")],
            settings=["calendar", "power", "power_review", "confidentiality"],
            writes=schemas.POWER_REVIEW,
            chapter=Chapter("_power_review.qmd", 200),
        ),
        Stage(
            "compare_indices",
            "Predict conventional indices over a fixed grid, with each family and form.",
            needs=["power", "indices"],
            reads=[*_FISHING],
            settings=["calendar", "ingest.cell_degrees", "power", "indices", "confidentiality"],
            writes=schemas.INDICES,
            chapter=Chapter("_indices.qmd", 210),
        ),
    ],
    exhibits=["figures", "tables"],
)
