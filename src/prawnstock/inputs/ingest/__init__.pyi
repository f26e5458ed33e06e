from .positions import looks_like_minutes as looks_like_minutes
from .preview import Glimpse as Glimpse
from .preview import Preview as Preview
from .problems import RefusedInputs as RefusedInputs
from .problems import describe as describe
from .quantities import unit_in as unit_in
from .unmatched import unmatched_vessels as unmatched_vessels
