"""The environment report card."""
