from .dynamics import next_depletion as next_depletion
