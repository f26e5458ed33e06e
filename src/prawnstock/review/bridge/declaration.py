"""What this method adds to a study."""

from typing import Any

from prawnstock.engine.declaring import Chapter, Method, Read, Stage
from prawnstock.harvest.advice.declaration import ADVISES
from prawnstock.harvest.control.declaration import rule_files
from prawnstock.review.bridge import schemas


def _releases_and_inputs(basis: Any) -> dict[str, str]:
    """Until the first release, it reads nothing."""
    return basis.earlier_releases and basis.earlier_releases | basis.raw_files | rule_files(basis)


METHOD = Method(
    stages=[
        Stage(
            "bridge_from_release",
            "Repeat the calculation from the last release to now, one change at a time.",
            needs=[ADVISES],
            reads=[Read("advice", "decision summary"), Read("history", "findings")],
            writes=schemas.BRIDGE,
            files=_releases_and_inputs,
            repeats="from files",
            stored_only=True,
            holds_advice=True,
            chapter=Chapter("_bridge.qmd", 30, if_rows="steps", of_fit=True),
        )
    ],
    exhibits=["figures", "tables"],
)
