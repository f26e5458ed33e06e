"""What a study's data lack for advice."""
