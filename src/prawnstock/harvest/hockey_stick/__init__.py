"""The production model's harvest strategy: reference points, rule and projection."""

from lazy_loader import attach_stub

__getattr__, __dir__, __all__ = attach_stub(__name__, __file__)
