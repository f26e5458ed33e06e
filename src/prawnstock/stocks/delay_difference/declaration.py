"""What this method adds to a study."""

from prawnstock.engine.declaring import Heading, Method
from prawnstock.stocks.delay_difference import inputs, schemas, settings, ties

METHOD = Method(
    headings=[
        Heading(
            "delay_difference",
            settings.DelayDifferenceSettings,
            "The delay-difference model.",
        )
    ],
    ties=ties.check,
    defaults=ties.defaults,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    exhibits=["figures", "tables"],
)
