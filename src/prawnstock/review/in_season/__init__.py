"""The catch rate that ends a season early."""
