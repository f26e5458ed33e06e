"""What a Snakefile needs if it was copied from a release, and so gives `Study` no `storage`."""

import time
from pathlib import Path


def trigger_file(fishery: str, rule: str, due: bool) -> str:
    """An input that is rewritten while a rule is due."""
    # Snakemake may list a folder once, and then miss a file that is added to it.
    path = Path(".snakemake", "prawnstock", fishery, rule, "due")
    if due or not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(str(time.time_ns()))
    return path.as_posix()
