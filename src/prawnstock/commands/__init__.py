"""The work behind the commands that set up and check a study."""
