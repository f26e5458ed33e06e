from .bound import surplus_model as surplus_model
from .dynamics import next_depletion as next_depletion
