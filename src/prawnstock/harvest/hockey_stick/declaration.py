"""What this method adds to a study."""

from prawnstock.engine.declaring import Heading, Method
from prawnstock.harvest.hockey_stick import settings, ties

METHOD = Method(
    headings=[
        Heading(
            "advice",
            settings.AdviceSettings,
            "The harvest strategy.",
            advises=True,
        )
    ],
    ties=ties.check,
    exhibits=["figures", "tables"],
)
