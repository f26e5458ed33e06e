"""Figures of the survey indices."""

FIGURES: tuple = ()
