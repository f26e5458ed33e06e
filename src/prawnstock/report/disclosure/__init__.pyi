from .totals import disclose_weeks as disclose_weeks
