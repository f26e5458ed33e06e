"""The survey indices."""
