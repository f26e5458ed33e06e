"""Catch and effort by fishing strategy, for the models of a mixed fishery."""
