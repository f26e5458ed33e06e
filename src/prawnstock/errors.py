"""Faults that a user can mend. Commands print their message and no traceback."""


class PrawnstockError(Exception):
    """The base of every fault that is reported as a plain message."""


class SettingsError(PrawnstockError):
    """The settings are invalid, or do not suit the data."""


class TrustError(SettingsError):
    """A setting would run the study's own Python, and the study is not trusted."""

    ENDING = "It runs only with --trust."
    """By this it is known in a log or table."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"{cause} {self.ENDING}")


class InputError(PrawnstockError):
    """An input file cannot be used."""


class ArtifactError(PrawnstockError):
    """A stored table is damaged, or does not match its schema."""


class FitError(PrawnstockError):
    """A model could not be fitted, so nothing may be built on it."""


class ReportError(PrawnstockError):
    """The report could not be filled in or rendered."""


class DeclarationError(PrawnstockError):
    """A method's declaration cannot be used."""

    def __init__(self, package: str, fault: str) -> None:
        super().__init__(
            f"{package}.declaration: {fault.rstrip('. ')}{'.' * (not fault.endswith('?'))} "
            "Correct it, or uninstall its package."
        )
