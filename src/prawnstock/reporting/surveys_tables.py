"""Tables of the survey indices."""

SURVEYS_TABLES: tuple = ()
