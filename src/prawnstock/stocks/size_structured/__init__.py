"""The size-structured model of two species (Jarrett et al. 2023)."""

from lazy_loader import attach_stub

__getattr__, __dir__, __all__ = attach_stub(__name__, __file__)
