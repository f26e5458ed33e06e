"""People's files into typed tables."""
