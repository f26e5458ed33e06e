"""Finds catch and effort that are implausible beside the fleet and the vessel's own past."""
