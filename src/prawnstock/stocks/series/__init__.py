"""The one form in which data reach a stock model: catch, effort and indices of abundance."""

from lazy_loader import attach_stub

__getattr__, __dir__, __all__ = attach_stub(__name__, __file__)
