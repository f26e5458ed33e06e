"""The species split, and its review."""
