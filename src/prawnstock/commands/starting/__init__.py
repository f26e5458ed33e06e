"""The settings of a new study: from what a file holds and its user says, or from a template."""
