"""What this method adds to a study."""

from prawnstock.engine.declaring import Heading, Method
from prawnstock.stocks.delay_difference import inputs, schemas, settings, ties

METHOD = Method(
    headings=[
        Heading(
            "delay_difference",
            settings.DelayDifferenceSettings,
            "Instead of `biology` and `assessment`: the delay-difference model.",
            varies=False,
        )
    ],
    ties=ties.check,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    exhibits=["figures", "tables"],
)
