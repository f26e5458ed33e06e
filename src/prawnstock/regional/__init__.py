"""The regional model."""
