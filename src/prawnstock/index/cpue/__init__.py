"""The abundance index: catch rates, standardised by fishing power."""
