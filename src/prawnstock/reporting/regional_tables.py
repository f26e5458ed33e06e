"""Tables of the regional model."""

REGIONAL_TABLES: tuple = ()
