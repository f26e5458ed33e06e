"""Values that the tables of several methods share."""

from typing import Any, TypeVar

BASE_CASE = "base"
"""What tables call the unchanged study, beside its sensitivities and scenarios."""
USABLE = ("converged", "replayed")
"""The statuses of `assessment/fit` that advice may rest on."""
POOLED = "all"
"""The operating models together."""
WHOLE_REGION = "all"
"""The area of a stock that is not divided."""
TARGET_DAY_SHARE = 0.5
"""A day's strategy is `target` if its `proportion` in `split/catch` is at least this."""

_Names = TypeVar("_Names", bound=Any)


def qualified_name(quantity: _Names, of: _Names) -> _Names:
    """The name of one species', strategy's or curve's figure, such as `msy.grooved`.

    It takes texts, or columns of them.
    """
    return quantity + "." + of
