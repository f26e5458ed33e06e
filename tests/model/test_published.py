"""jbg_published against Plagányi et al. (2022)."""

import pytest

from prawnstock.layout import BUNDLED
from prawnstock.pipeline import calculate
from support.examples import example, headline

EXCLUDED = [(2010, 4), (2013, 4), (2015, 3), (2018, 4), (2019, 3), (2019, 4), (2020, 4), (2021, 4)]


def test_headline_figures_are_near_the_published_ones(published):
    ours = headline(published)
    assert ours["b_mey"] == pytest.approx(3510, rel=0.10)
    assert ours["b_current"] == pytest.approx(2708, rel=0.10)
    assert ours["b_over_bmsy"] == pytest.approx(0.93, abs=0.08)
    assert ours["tae"] == pytest.approx(364, rel=0.15)


@pytest.mark.parametrize("study", ["published", "redleg"])
def test_data_rules_exclude_exactly_the_published_quarters(study, request):
    periods = request.getfixturevalue(study)["sufficiency/periods"]
    excluded = periods.query("year >= 2007 and boat_days > 0 and not cpue_used")
    assert list(zip(excluded["year"], excluded["period"], strict=True)) == EXCLUDED


def test_annual_catch_is_shared_by_weighted_effort(published):
    catch = published["cpue/index"].set_index(["year", "period"])["catch_t"]
    assert list(catch[2021]) == pytest.approx([0, 0, 479.3 * 398 / 407.6, 479.3 * 9.6 / 407.6])
    assert list(catch[1997]) == pytest.approx([0, 976.6 * 0.45, 976.6 * 0.40, 976.6 * 0.15])


def test_1980_takes_the_fishing_power_of_1981(published):
    assert list(published["power/series"]["fishing_power"][:3]) == [1.0, 1.0, 1.16]


def test_the_comparison_keeps_the_figures_that_disagree(published):
    tables = calculate(example("jbg_published"), BUNDLED, ["comparison"], dict(published))
    verdicts = (
        tables["comparison/figures"]
        .fillna({"year": 0})
        .groupby(["quantity", "year"])["verdict"]
        .first()
    )
    assert verdicts["b_mey", 0] == verdicts["tae", 0] == verdicts["b_over_bmsy", 2021] == "agrees"
    assert verdicts["predicted_catch", 0] == verdicts["b_over_bmsy", 2020] == "disagrees"
