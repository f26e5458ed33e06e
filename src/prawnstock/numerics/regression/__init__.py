"""GLMs and GAMs on plain matrices, shared by the species split and the catch-rate models."""
