"""Management strategy evaluation (Blamey et al. 2020)."""
