"""Models of the stocks."""
