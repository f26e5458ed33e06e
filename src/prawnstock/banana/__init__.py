"""The banana prawn season."""
