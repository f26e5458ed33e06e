"""Whether reference points can be believed, after SPiCT's guidelines (Mildenberger et al.)."""

import math
from collections.abc import Mapping

from prawnstock.numerics.normal import z_of

# SPiCT accepts a BMSY of 0.1 to 0.9 of the unfished stock. A curve of constant recruitment puts a
# prawn's at just over 0.1, so the lower end here is 0.2, the share that is commonly a limit.
PLAUSIBLE_SHARES = (0.2, 0.9)
# SPiCT's 95% intervals of B/BMSY and F/FMSY should span at most an order of magnitude.
WIDEST_SPAN, _SPAN_LEVEL = 10.0, 0.95


def too_wide(estimate: Mapping[str, float], level: float) -> bool:
    """An interval of another level is stretched to 95% on the log scale. One end may be open."""
    lower, upper = estimate["lower"], estimate["upper"]
    if math.isnan(lower) and math.isnan(upper):
        return False
    if not (lower > 0 and upper > 0):
        return True
    return math.log(upper / lower) * z_of(_SPAN_LEVEL) / z_of(level) > math.log(WIDEST_SPAN)


def _reach(estimate: Mapping[str, float]) -> str:
    lower, upper = estimate["lower"], estimate["upper"]
    if math.isnan(upper):
        return f"anything above {lower:,.2f}"
    return f"anywhere from {0 if math.isnan(lower) else lower:,.2f} to {upper:,.2f}"


def about_status(b_over_bmsy: Mapping[str, float], level: float) -> list[str]:
    """A caution if the data barely determine the status."""
    if not too_wide(b_over_bmsy, level):
        return []
    depleted = ", so it may be overfished" if not b_over_bmsy["lower"] >= 1 else ""
    return [
        f"The data barely determine the stock's status. It could be {_reach(b_over_bmsy)} times "
        f"BMSY ({100 * level:g}% interval){depleted}. Do not rely on the single figure."
    ]


def about_fishing_rate(f_msy: Mapping[str, float], level: float) -> list[str]:
    """A caution if the data barely determine FMSY."""
    if not too_wide(f_msy, level):
        return []
    return [
        "The data barely determine how hard the stock can be fished. The fishing mortality that "
        f"gives MSY could be {_reach(f_msy)} a year ({100 * level:g}% interval)."
    ]


def about_b_msy(share_of_unfished: float) -> list[str]:
    """A caution if BMSY is an implausible share of the unfished stock."""
    least, most = PLAUSIBLE_SHARES
    if share_of_unfished < least:
        return [
            f"BMSY is implausibly low, at {math.floor(100 * share_of_unfished)}% of the unfished "
            f"stock. A stock under {least:.0%} is commonly taken to be overfished, so being above "
            "this BMSY does not show that the stock is safe, and effort that aims at it may be "
            "too high."
        ]
    if share_of_unfished > most:
        return [
            f"BMSY is implausibly high, at {math.ceil(100 * share_of_unfished)}% of the unfished "
            "stock. Even a lightly fished stock may fall below it, so the status may look worse "
            "than it is."
        ]
    return []
