"""What the data are, before any model."""
