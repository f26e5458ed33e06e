from .form import Index as Index
from .form import Series as Series
from .likelihood import Observations as Observations
from .sources import FEWEST_OBSERVATIONS as FEWEST_OBSERVATIONS
from .sources import coverage_of as coverage_of
from .sources import from_fleets as from_fleets
from .sources import from_index as from_index
from .sources import series_from as series_from
