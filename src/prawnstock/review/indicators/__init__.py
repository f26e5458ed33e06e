"""Signs of the season that need no model."""
