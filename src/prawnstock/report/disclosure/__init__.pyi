from .revisions import Revisions as Revisions
from .totals import disclose_weeks as disclose_weeks
