"""Figures of the banana prawn season."""

FIGURES: tuple = ()
