"""Stratified indices from survey trawls."""
