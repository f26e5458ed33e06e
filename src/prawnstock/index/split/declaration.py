"""What this method adds to a study."""

from collections.abc import Mapping
from typing import Any

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.index.split import inputs, schemas, settings, ties


def _stops_before_it(fishery: Mapping[str, Any]) -> bool:
    """As a study with species samples and no `split` section does."""
    return bool(fishery["inputs"]["species_samples"] and not fishery["split"])


METHOD = Method(
    headings=[
        Heading(
            "split",
            settings.SplitSettings,
            "The species split. Without it, all logged catch is of the assessed species.",
        ),
        Heading(
            "split_review",
            settings.SplitReviewSettings,
            "A comparison of species-split models, with maps.",
        ),
    ],
    ties=ties.check,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "split_species",
            "Split the logged catch by species.",
            needs=["sufficiency", "inputs.logbook"],
            reads=[
                Read("ingest", "logbook bycatch_samples"),
                Read("ingest", "species_samples grid", when="split"),
                Read("sufficiency", "periods"),
                Read("reconcile", "landings", when="inputs.landings"),
            ],
            settings=[
                "calendar.first_month",
                "species.bycatch",
                "split",
                "reconcile.scale_to_landings",
            ],
            writes=schemas.SPLIT,
            unless=_stops_before_it,
            feeds_advice=True,
            shown="fit bycatch bycatch_fit notes",
            cautions=120,
        ),
        Stage(
            "review_split",
            "Compare split models by cross-validation, and map the one in use.",
            needs=["split", "split_review"],
            reads=[
                Read("ingest", "species_samples grid", when="split"),
                Read("ingest", "bycatch_samples"),
                Read("sufficiency", "periods"),
            ],
            settings=[
                "calendar",
                "ingest.cell_degrees",
                "species.bycatch",
                "split",
                "split_review",
            ],
            writes=schemas.SPLIT_REVIEW,
            shown="models terms maps trend notes bycatch_models bycatch_maps bycatch_trend",
            chapter=Chapter("_split_review.qmd", 190),
        ),
    ],
    exhibits=["figures", "tables"],
)
