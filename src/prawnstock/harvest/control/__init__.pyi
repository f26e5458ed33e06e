from .from_job import advice_by_rule as advice_by_rule
from .from_job import findings_of as findings_of
from .from_job import rule_and_stock as rule_and_stock
from .results import status_series as status_series
from .rule import Decision as Decision
from .rule import HarvestRule as HarvestRule
from .rule import Situation as Situation
