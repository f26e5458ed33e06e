from .by_curve import figures_by_curve as figures_by_curve
from .by_curve import replay_curves as replay_curves
from .doubts import about_points as about_points
from .points import emsy_table as emsy_table
from .tables import interval_heading as interval_heading
