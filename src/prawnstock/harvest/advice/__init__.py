"""The advice, by whichever harvest strategy a study has."""
