"""Growth from length frequencies."""
