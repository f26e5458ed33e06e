"""Another program's estimates, beside the fit."""
