from .problems import RefusedInputs as RefusedInputs
from .problems import describe as describe
