"""Estimation and regression, which know no fishery."""
