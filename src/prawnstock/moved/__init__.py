"""What keeps released import paths working. Nothing else in the package uses it."""
