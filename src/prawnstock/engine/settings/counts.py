"""The most that each kind of count may be. Real studies use far fewer, so more is a slip."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, get_args, get_origin

from pydantic import Field

Chains = Annotated[int, Field(le=100)]
Span = Annotated[int, Field(le=1000)]  # of years, months, weeks, periods or length classes
Searches = Annotated[int, Field(le=10_000)]  # starting points, and what one search keeps
Replicates = Annotated[int, Field(le=100_000)]  # each is a fit, an optimum or a projection
Steps = Annotated[int, Field(le=1_000_000)]  # of an optimiser or a sampler
DrawCount = Annotated[int, Field(le=1_000_000)]
Tally = Annotated[int, Field(le=1_000_000_000)]  # of days, vessels or animals, as a threshold

MOST_IN_ALL = 2_000_000
MOST_BASIS_FUNCTIONS = 2_000


def require_product(most: int, **counts: int) -> None:
    """Raise ValueError if counts that multiply the work are too many together."""
    if (product := math.prod(counts.values())) > most:
        raise ValueError(
            f"{' × '.join(counts)} is {product:,}, and can be at most {most:,}. Lower one of them"
        )


def limits_of(annotation: Any, most: int | None = None) -> Iterator[int | None]:
    """The limit of each whole number in a type, outside its sections; None if it has none."""
    if annotation is int:
        yield most
    elif get_origin(annotation) is Annotated:
        inner, *marks = get_args(annotation)
        rules = [rule for mark in marks for rule in getattr(mark, "metadata", [mark])]
        limits = [rule.le for rule in rules if hasattr(rule, "le")]
        yield from limits_of(inner, min(limits, default=most))
    else:
        for part in get_args(annotation):
            yield from limits_of(part, most)
