"""Prawn stock assessment, from trawl logbooks to a Total Allowable Effort.

`__init__.pyi` lists the public names. Each is imported when it is first used.
"""

from lazy_loader import attach_stub

from prawnstock.moved import finder

__version__ = "0.1.0"
__getattr__, __dir__, __all__ = attach_stub(__name__, __file__)

finder.install()
