from .readings import other_catches as other_catches
from .strategy import advise_by_triggers as advise_by_triggers
