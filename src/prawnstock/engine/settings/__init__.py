"""What sections of the settings are declared with."""
