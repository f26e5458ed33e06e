"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.harvest.economics import inputs, schemas, settings, ties
from prawnstock.stocks.assessment.declaration import SERIES

# What the bio-economic model is built from.
_ECONOMY = [
    *SERIES,
    Read("assessment", "fit state"),
    Read("ingest", "accounts"),
    Read("tally", "stocks", when="biomass_dynamics"),
    Read("schaefer", "fit draws biomass"),
    Read("banana", "seasons regressions basis outlook"),
]
_SETTINGS = ["calendar", "species", "size_structured", "bio_economics", "banana"]

METHOD = Method(
    headings=[
        Heading(
            "bio_economics",
            settings.BioEconomicSettings,
            "Instead of `advice`: the TAE that gives those stocks' maximum economic yield.",
            needs=["size_structured"],
            advises=True,
            in_repeats={"bio_economics.draws.count": 0},
        ),
        Heading("thresholds", settings.ThresholdSettings, "That TAE under other limits on effort."),
    ],
    ties=ties.check,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "optimise_effort",
            "Find MSY, and the path of effort with the largest net present value.",
            needs=["bio_economics"],
            reads=[*_ECONOMY, Read("assessment", "covariance"), Read("schaefer", "trajectories")],
            settings=_SETTINGS,
            writes=schemas.OPTIMUM,
            feeds_advice=True,
            holds_advice=True,
            chapter=Chapter("_optimum.qmd", 20, if_rows="value"),
            cautions=40,
        ),
        Stage(
            "compare_thresholds",
            "Find that path under other limits on effort, and the effort that breaks even.",
            needs=["bio_economics", "thresholds"],
            reads=[*_ECONOMY],
            settings=[*_SETTINGS, "thresholds"],
            writes=schemas.THRESHOLDS,
            holds_advice=True,
        ),
    ],
    exhibits=["figures", "tables"],
)
