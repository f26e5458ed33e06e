"""What `verify` says of one fishery or release."""

from prawnstock.audit.remade import RELATIVE_TOLERANCE, SPREAD_TOLERANCE, Remade
from prawnstock.engine.wording import listed


def verdict(name: str, findings: list[str], remade: Remade | None = None) -> str:
    """A headline, which claims no more than was done, and a line for each finding or omission."""
    within = f"made again to within {RELATIVE_TOLERANCE:g} (intervals {SPREAD_TOLERANCE:g})"
    again = remade or Remade()
    lines = [*findings, *again.findings, *again.not_run]
    if findings or again.findings:
        headline = "FAILED"
    elif again.not_run:
        headline = f"verified IN PART. The following was not run; the rest was {within}"
    elif again.beyond:
        headline = f"verified, and {within} as far as the advice"
        lines.append(f"Checked against the manifest alone: {listed(again.beyond)}.")
    else:
        headline = f"verified, and {within}" if remade else "verified"
    # A study's own words may be among them, and must not pass for a headline.
    parts = [part for line in dict.fromkeys(lines) for part in line.splitlines()]
    return "\n  ".join(map(_printable, [f"{name}: {headline}", *parts]))


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
