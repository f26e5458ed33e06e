"""jbg_published against Plagányi et al. (2022)."""

import pytest

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.errors import SettingsError
from support import plain_model
from support.examples import example, headline

EXCLUDED = [(2010, 4), (2013, 4), (2015, 3), (2018, 4), (2019, 3), (2019, 4), (2020, 4), (2021, 4)]


@pytest.fixture(scope="module")
def compared(published):
    stages = ["replay", "comparison"]
    return calculate(example("jbg_published"), BUNDLED, stages, dict(published))


def status_error(figures):
    """The root mean square of the gaps in B/BMEY, 2010-2021."""
    gaps = figures.query("quantity == 'b_over_bmey'")
    assert set(gaps["year"]) == set(range(2010, 2022))
    return (gaps["relative_difference"] ** 2).mean() ** 0.5


def test_the_replay_reproduces_the_published_assessment(compared):
    figures = compared["comparison/figures"]
    assert (figures["verdict"][:23] == "agrees").sum() >= 22
    assert (figures["verdict"][23:] == "agrees").all()
    assert status_error(figures) < 0.04
    assert headline(compared)["tae"] == pytest.approx(364, rel=0.05)


def test_the_earlier_reading_does_not_and_is_queried(published):
    earlier = plain_model.RESILIENT.settings()
    stages = ["assessment", "advice", "comparison"]
    tables = calculate(example("jbg_published", earlier), BUNDLED, stages, dict(published))
    assert status_error(tables["comparison/figures"]) > 0.15
    assert "an earlier reading" in tables["assessment/notes"]["message"].item()
    assert published["assessment/notes"].empty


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


def test_the_refit_stands_beside_it_with_the_figures_that_disagree(compared, refitted):
    beside = compared["comparison/beside"].fillna({"year": 0}).groupby(["quantity", "year"]).first()
    assert beside.loc[("tae", 0), "ours"] == headline(refitted)["tae"]
    assert beside.loc[("tae", 0), "verdict"] == "disagrees"
    assert beside.loc[("k_t", 0), "verdict"] == "agrees"


def test_a_figure_said_to_be_tuned_to_must_be_a_published_one(published):
    fishery = example("jbg_published", {"comparison.tuned_to": ["bmey"]})
    with pytest.raises(SettingsError, match='Did you mean "b_mey"'):
        calculate(fishery, BUNDLED, ["comparison"], dict(published))
