"""The coverage of the intervals, in data simulated from the fit."""
