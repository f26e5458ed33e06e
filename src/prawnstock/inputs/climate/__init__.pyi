from .series import note_missing_code as note_missing_code
from .series import wet_seasons as wet_seasons
