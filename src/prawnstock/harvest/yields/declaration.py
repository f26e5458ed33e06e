"""What this method adds to a study."""

from prawnstock.engine.declaring import Method, Read, Stage
from prawnstock.harvest.yields import schemas
from prawnstock.stocks.assessment.declaration import SERIES
from prawnstock.stocks.choice import advising

METHOD = Method(
    stages=[
        Stage(
            "estimate_yields",
            "Fit stock-recruit curves to a delay-difference fit, and find MSY and Emsy.",
            needs=["delay_difference"],
            unless=lambda given: advising(given.get) != "delay_difference",
            reads=[*SERIES, Read("assessment", "fit state covariance")],
            settings=["calendar", "delay_difference"],
            writes=schemas.YIELDS,
            feeds_advice=True,
            holds_advice=True,
            cautions=30,
        )
    ],
    exhibits=["figures", "tables"],
)
