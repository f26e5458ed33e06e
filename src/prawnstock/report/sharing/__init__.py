"""What a report, a public export and a public release may hold of a study's tables and settings."""

from lazy_loader import attach_stub

__getattr__, __dir__, __all__ = attach_stub(__name__, __file__)
