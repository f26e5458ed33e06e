from .dynamics import half_week_factors as half_week_factors
from .dynamics import is_under as is_under
from .dynamics import next_biomass as next_biomass
from .dynamics import trigger_rate as trigger_rate
from .season import EFFORT_TERMS as EFFORT_TERMS
from .season import Market as Market
from .season import Seasons as Seasons
from .weeks import weekly_totals as weekly_totals
