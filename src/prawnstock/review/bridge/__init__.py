"""What changed since the last release, and what each change did."""
