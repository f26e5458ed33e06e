"""What each result was made from, and whether it still is. Nothing here imports pandas."""
