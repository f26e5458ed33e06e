"""The costs of fishing, which the banana season and the bio-economic model share."""

from typing import Any

from prawnstock.engine.settings.base import NotNegative, Proportion, Section


class RunningCosts(Section):
    """Those that go with catch and effort, in the currency of the prices."""

    labour_share: Proportion
    """The crew's share of revenue."""
    per_kg: NotNegative
    """Packaging and marketing."""
    repairs_per_day: NotNegative
    """Repairs and maintenance."""
    fuel_per_day: NotNegative
    """At a fuel index of 100."""

    def margin(self, price: Any) -> Any:
        """What a kilogram leaves towards the costs of the day."""
        return (1 - self.labour_share) * price - self.per_kg

    def per_day(self, fuel_factor: Any) -> Any:
        return self.repairs_per_day + self.fuel_per_day * fuel_factor
