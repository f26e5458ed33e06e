"""Prawn stock assessment, from trawl logbooks to a Total Allowable Effort."""

__version__ = "0.1.0"
