"""Faults that a user can mend. Commands print their message and no traceback."""


class PrawnstockError(Exception):
    """The base of every fault that is reported as a plain message."""


class SettingsError(PrawnstockError):
    """The settings are invalid, or do not suit the data."""


class InputError(PrawnstockError):
    """An input file cannot be used."""


class ArtifactError(PrawnstockError):
    """A stored table is damaged, or does not match its schema."""


class FitError(PrawnstockError):
    """A model could not be fitted, so nothing may be built on it."""


class ReportError(PrawnstockError):
    """The report could not be filled in or rendered."""
