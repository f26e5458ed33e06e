"""Figures of the regional model."""

FIGURES: tuple = ()
