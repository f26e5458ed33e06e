from .checks import monitored_days as monitored_days
from .checks import scale_to_landings as scale_to_landings
