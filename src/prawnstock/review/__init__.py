"""What examines the results, and does not change the advice."""
