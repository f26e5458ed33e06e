from .problems import RefusedInputs as RefusedInputs
from .problems import describe as describe
from .unmatched import unmatched_vessels as unmatched_vessels
