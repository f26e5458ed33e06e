"""The calculation again, with some settings changed."""
