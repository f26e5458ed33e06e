from .from_job import triggered_advice as triggered_advice
from .strategy import cpue_years as cpue_years
