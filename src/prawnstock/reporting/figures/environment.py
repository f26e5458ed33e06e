"""Figures of the environment report card."""

FIGURES: tuple = ()
