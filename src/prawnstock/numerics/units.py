"""Conversions that several stages share."""

KG_PER_T = 1000.0
WEEKS_PER_YEAR = 52
DAYS_PER_YEAR = 365.25
