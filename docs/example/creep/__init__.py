"""How fast fishing power grows: a stage from outside prawnstock."""
