"""The closed loop of any model and its rule, with the fitted stock as the truth."""
