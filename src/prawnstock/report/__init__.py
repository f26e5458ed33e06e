"""The report, and what may be made public."""
