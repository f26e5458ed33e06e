from .choices import FittedCurve as FittedCurve
from .curve import Curve as Curve
