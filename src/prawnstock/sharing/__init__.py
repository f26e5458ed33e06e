"""What a report, a public export and a public release may hold of a study's tables and settings."""

from prawnstock.sharing.screen import NEEDS, WITHHELD, DisclosureError, Screen

__all__ = ["NEEDS", "WITHHELD", "DisclosureError", "Screen"]
