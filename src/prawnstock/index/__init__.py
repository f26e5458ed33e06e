"""From catch and effort to indices of abundance."""
