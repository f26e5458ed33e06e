"""What this method adds to a study."""

from prawnstock.engine.declaring import Heading, Method
from prawnstock.harvest.triggers import settings, ties

METHOD = Method(
    headings=[
        Heading(
            "triggers",
            settings.TriggerStrategySettings,
            "Instead of `advice`: a TAE from Emsy, with triggers.",
            advises=True,
        )
    ],
    ties=ties.check,
    exhibits=["figures", "tables"],
)
