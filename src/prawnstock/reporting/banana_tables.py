"""Tables of the banana prawn season."""

BANANA_TABLES: tuple = ()
