"""Tables of the environment report card."""

ENVIRONMENT_TABLES: tuple = ()
