"""Several models of one stock, side by side."""
