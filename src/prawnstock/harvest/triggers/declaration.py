"""What this method adds to a study."""

from prawnstock.engine.declaring import Heading, Method
from prawnstock.harvest.triggers import settings, ties

METHOD = Method(
    headings=[
        Heading(
            "triggers",
            settings.TriggerStrategySettings,
            "Instead of `advice`: that model's harvest strategy.",
            needs=["delay_difference", "cpue"],
            advises=True,
            varies=False,
        )
    ],
    ties=ties.check,
    exhibits=["figures", "tables"],
)
