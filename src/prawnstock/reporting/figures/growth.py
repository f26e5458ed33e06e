"""Figures of growth from length frequencies."""

FIGURES: tuple = ()
