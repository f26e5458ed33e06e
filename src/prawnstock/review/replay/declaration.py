"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Method, Read, Stage
from prawnstock.review.replay import schemas
from prawnstock.stocks.assessment.declaration import SERIES

METHOD = Method(
    stages=[
        Stage(
            "replay_estimates",
            "Set the replay of given estimates beside the fit.",
            needs=["advice", "replay"],
            reads=[
                *SERIES,
                Read("power", "series"),
                Read("history", "findings"),
                Read("assessment", "fit derived parameters"),
                Read("advice", "summary series"),
            ],
            settings=[
                "calendar",
                "biology",
                "assessment",
                "assessment.estimation",
                "sufficiency",
                "advice",
                "advice.target_from",
                "replay",
            ],
            writes=schemas.REPLAY,
            chapter=Chapter("_replay.qmd", 40, if_rows="figures", of_fit=True),
        )
    ],
    exhibits=["figures"],
)
