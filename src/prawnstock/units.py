"""Conversions that several stages share."""

KG_PER_T = 1000.0
