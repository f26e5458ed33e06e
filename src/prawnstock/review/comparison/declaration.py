"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.review.comparison import inputs, schemas, settings, ties
from prawnstock.stocks.assessment.declaration import SERIES

METHOD = Method(
    headings=[
        Heading("comparison", settings.ComparisonSettings, "A comparison with published figures.")
    ],
    ties=ties.check,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "compare_published",
            "Set the results beside published figures.",
            needs=["comparison"],
            reads=[
                *SERIES,
                Read("ingest", "published true_figures"),
                Read("assessment", "fit derived parameters"),
                Read("advice", "summary series"),
                Read("assessment", "state", when="delay_difference"),
                Read("yields", "points effort"),
                Read("replay", "figures"),
            ],
            settings=["comparison", "calendar", "delay_difference"],
            writes=schemas.COMPARISON,
            holds_advice=True,
            chapter=Chapter("_comparison.qmd", 50, if_rows="figures", of_fit=True),
        )
    ],
    exhibits=["tables"],
)
