"""SPiCT's limits on reference points, and the production model's use of them."""

import math

import pytest

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.harvest.plausibility import about_b_msy, about_status, too_wide
from support.examples import example


@pytest.mark.parametrize(
    ("lower", "upper", "level", "wide"),
    [
        (0.30, 2.94, 0.95, False),  # the albacore of SPiCT's handbook
        (0.21, 3.40, 0.95, True),
        (1, 6.8, 0.9, False),  # 10 ** (1.645 / 1.960) is 6.9
        (1, 7.0, 0.9, True),
        (0, 2, 0.95, True),
        (2, math.nan, 0.95, True),
        (math.nan, math.nan, 0.95, False),  # a replay
    ],
)
def test_an_interval_may_span_an_order_of_magnitude(lower, upper, level, wide):
    assert too_wide({"lower": lower, "upper": upper}, level) == wide


def test_a_wide_status_is_called_overfished_only_if_it_may_be():
    (safe,) = about_status({"lower": 1.5, "upper": math.nan}, 0.95)
    assert "anything above 1.50 times BMSY (95% interval)." in safe
    assert "may be overfished" in about_status({"lower": 0.2, "upper": 3}, 0.95)[0]


@pytest.mark.parametrize(
    ("share", "words"),
    [(0.199, ["low, at 19%"]), (0.2, []), (0.9, []), (0.901, ["high, at 91%"]), (math.nan, [])],
)
def test_bmsy_must_be_a_plausible_share_of_the_unfished_stock(share, words):
    assert [w in found for w, found in zip(words, about_b_msy(share), strict=True)] == [True] * len(
        words
    )


def test_the_production_model_is_held_to_the_same_limits(redleg):
    def cautions(tables, changes):
        notes = calculate(example("jbg_redleg", changes), BUNDLED, ["advice"], tables)
        return " ".join(notes["advice/notes"].query("level == 'caution'")["message"])

    assert cautions(dict(redleg), {}) == ""
    assert "implausibly low" in cautions(dict(redleg), {"advice.mey_over_msy": 3.5})
    vague = redleg["assessment/covariance"].assign(covariance=lambda t: 9 * t["covariance"])
    assert "barely determine" in cautions(redleg | {"assessment/covariance": vague}, {})
