"""What this method adds to a study. Its settings are those of the section `advice`."""

from typing import Any

from prawnstock.engine.declaring import Method, Read
from prawnstock.stocks.assessment.declaration import MODEL, STOCK

# What `rule_and_stock` and `findings_of` need.
RULE_READS = [*STOCK, Read("history", "findings")]
RULE_SETTINGS = [*MODEL, "cpue", "advice", "triggers"]


def rule_files(basis: Any) -> dict[str, str]:
    """The digest of the file that has a study's own rule."""
    advice = basis.fishery.advice
    return {name: basis.code_files[name] for name in (advice.code_files() if advice else ())}


METHOD = Method(exhibits=["figures", "tables"])
