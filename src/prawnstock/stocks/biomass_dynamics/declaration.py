"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.stocks.biomass_dynamics import inputs, schemas, settings, ties

METHOD = Method(
    headings=[
        Heading(
            "biomass_dynamics",
            settings.BiomassDynamicsSettings,
            "The biomass dynamics model: of the stock, or of the size-structured model's bycatch.",
        )
    ],
    ties=ties.check,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "fit_biomass_dynamics",
            "Sample the Schaefer model of the bycatch, or give `inputs.stock` the same tables.",
            needs=["biomass_dynamics"],
            unless=lambda given: (
                not (given["biomass_dynamics"]["species"] or given["inputs"]["stock"])
            ),
            reads=[
                Read("tally", "stocks"),
                Read("ingest", "stock abundance"),
                Read("assessment", "fit state draws priors chains", when="inputs.stock"),
            ],
            settings=["calendar", "species", "biomass_dynamics"],
            writes=schemas.SCHAEFER,
            feeds_advice=True,
            shown="fit parameters biomass draws priors notes",
            chapter=Chapter("_schaefer.qmd", 10, if_rows="fit"),
            cautions=50,
        )
    ],
    exhibits=["figures", "tables"],
)
