"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Method, Read, Stage
from prawnstock.harvest.advice.declaration import ADVISES
from prawnstock.harvest.control.declaration import rule_files
from prawnstock.review.models import schemas
from prawnstock.stocks.choice import models_of

METHOD = Method(
    stages=[
        Stage(
            "compare_models",
            "Take each of the stock's other models to its advice and its checks.",
            needs=[ADVISES],
            unless=lambda given: len(models_of(given.get)) < 2,
            reads=[Read("advice", "summary series"), Read("diagnostics", "checks")],
            settings=["diagnostics"],
            writes=schemas.COMPARED,
            files=rule_files,
            repeats="from tables",
            holds_advice=True,
            chapter=Chapter("_models.qmd", 20, if_rows="fits", of_fit=True),
            cautions=55,
        )
    ],
    exhibits=["figures", "tables"],
)
