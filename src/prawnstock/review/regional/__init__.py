"""A delay-difference model by region, with environmental drivers. It gives no advice."""
