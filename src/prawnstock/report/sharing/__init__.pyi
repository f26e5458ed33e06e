from .rounding import rounded as rounded
from .screen import NEEDS as NEEDS
from .screen import WITHHELD as WITHHELD
from .screen import Screen as Screen
