"""Verify, trace, release and compare a study's results."""
