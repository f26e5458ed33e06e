"""Tables of growth from length frequencies."""

GROWTH_TABLES: tuple = ()
