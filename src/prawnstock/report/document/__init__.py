"""The report: filled in from the artifacts, and rendered."""
