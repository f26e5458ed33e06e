"""One season's starting biomass and catchability."""

import warnings

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from prawnstock.stocks.depletion.dynamics import biomass_path, half_week_factors
from prawnstock.stocks.depletion.fitting import fit_depletion
from support import plain_banana as plain
from support.bananas import settings

SETTINGS = settings()
STILL = {"natural_mortality_per_week": 0, "growth_per_week": 0}
DAYS = np.array([260, 250, 240, 230, 190, 185, 180, 175, 170, 120, 115])


def caught(q=9e-4, sd=0.0, rng=None, days=DAYS, **biology):
    luck = rng.lognormal(-(sd**2) / 2, sd, 11) if sd else None
    return np.array(plain.deplete(5000, q, days, luck=luck, **biology)[0])


def test_the_biomass_equals_a_plain_loop_and_a_week_worked_by_hand():
    catch_t, path = plain.deplete(5000, 9e-4, DAYS)
    ours = biomass_path(5000, np.array(catch_t), half_week_factors(SETTINGS))
    assert ours[:-1] == pytest.approx(path, rel=1e-12)
    # Half a week multiplies by 0.987578 × 1.025 = 1.012267, and 260 days take 23.4%.
    assert ours[1] == pytest.approx(5000 * 1.012267 * 0.766 * 1.012267, rel=1e-6)


@pytest.mark.parametrize("errors", ["proportional", "constant"])
def test_exact_catches_give_back_the_truth(errors):
    found = fit_depletion(caught(), DAYS, settings({"errors": errors}))
    assert (found.biomass_t, found.catchability) == pytest.approx((5000, 9e-4), rel=1e-7)


def test_with_no_growth_or_mortality_it_is_leslies_regression():
    catch_t = caught(sd=0.15, rng=np.random.default_rng(1), m=0, growth=[0] * 11)
    before = catch_t.cumsum() - catch_t
    leslie = stats.linregress(before, catch_t / DAYS)
    q, biomass_t = -leslie.slope, -leslie.intercept / leslie.slope
    found = fit_depletion(catch_t, DAYS, settings(STILL | {"errors": "constant"}))
    assert (found.biomass_t, found.catchability, found.catchability_se) == pytest.approx(
        (biomass_t, q, leslie.stderr), rel=1e-10
    )
    # The variance of the point at which a fitted line crosses the axis.
    squares = ((before - before.mean()) ** 2).sum()

    def line_se(at):
        return leslie.stderr * np.sqrt(squares / 11 + (at - before.mean()) ** 2)

    assert found.biomass_se == pytest.approx(line_se(biomass_t) / q, rel=1e-10)
    for limit in (found.lower, found.upper):
        assert q * abs(limit - biomass_t) == pytest.approx(2.262157 * line_se(limit), rel=1e-6)


def test_proportional_errors_give_statsmodels_gamma_regression():
    catch_t = caught(sd=0.15, rng=np.random.default_rng(2), m=0, growth=[0] * 11)
    with warnings.catch_warnings(action="ignore"):  # that the identity link may go negative
        family = sm.families.Gamma(sm.families.links.Identity())
        design = sm.add_constant(catch_t - catch_t.cumsum())
        peer = sm.GLM(catch_t / DAYS, design, family).fit(tol=1e-13)
    found = fit_depletion(catch_t, DAYS, settings(STILL))
    assert (found.biomass_t, found.catchability, found.catchability_se) == pytest.approx(
        (peer.params[0] / peer.params[1], peer.params[1], peer.bse[1]), rel=1e-6
    )


@pytest.mark.parametrize("q", [9e-4, 4e-4])
def test_noisy_seasons_recover_the_truth_with_honest_intervals(q):
    rng = np.random.default_rng(3)
    fits = [fit_depletion(caught(q, 0.1, rng), DAYS, SETTINGS) for _ in range(300)]
    fits = [fit for fit in fits if fit.status == "estimated"]
    biomass_t, se, lower, upper, found_q, q_se = np.array([fit[1:] for fit in fits]).T
    covered = np.mean((lower <= 5000) & (upper >= 5000))
    q_covered = np.mean(abs(found_q - q) <= 2.262 * q_se)
    print(len(fits), np.median(biomass_t), np.median(found_q) / q, covered, q_covered)
    print(biomass_t.std(), np.sqrt((se**2).mean()))
    assert len(fits) >= 295
    assert (np.median(biomass_t), np.median(found_q)) == pytest.approx((5000, q), rel=0.03)
    assert (covered, q_covered) == pytest.approx((0.95, 0.95), abs=0.04)
    assert np.sqrt((se**2).mean()) == pytest.approx(biomass_t.std(), rel=0.2)


@pytest.mark.parametrize("errors", ["proportional", "constant"])
@pytest.mark.parametrize("rates", [np.full(11, 1.3), np.linspace(1, 2, 11), np.zeros(11)])
def test_a_rate_that_does_not_fall_gives_no_number(rates, errors):
    found = fit_depletion(rates * DAYS, DAYS, settings(STILL | {"errors": errors}))
    assert found.status == "no_depletion"
    assert np.isnan(found[1:]).all()


def test_a_fall_that_natural_deaths_explain_is_no_depletion():
    dying = settings(STILL | {"natural_mortality_per_week": 0.1})
    assert fit_depletion(np.exp(-0.1 * np.arange(11)) * DAYS, DAYS, dying).status == "no_depletion"


def test_noise_alone_seldom_passes_for_depletion():
    rng, still = np.random.default_rng(4), settings(STILL)
    found = [fit_depletion(rng.lognormal(0, 0.2, 11) * DAYS, DAYS, still) for _ in range(400)]
    print(share := np.mean([fit.status == "estimated" for fit in found]))
    assert share <= 0.05


def test_rising_catchability_or_understated_growth_overstates_the_biomass():
    late = plain.deplete(5000, 9e-4, DAYS, luck=2 ** np.linspace(-1, 0, 11))[0]
    found = [
        fit_depletion(np.array(late), DAYS, SETTINGS),
        fit_depletion(caught(), DAYS, settings({"growth_per_week": 0})),
    ]
    print(found)
    assert all(fit.lower > 5000 for fit in found)


def test_a_thin_weeks_catch_is_removed_but_its_rate_is_not_fitted():
    days = np.where(np.arange(11) == 2, 19, DAYS)
    catch_t = np.array(plain.deplete(5000, 9e-4, days, luck=np.where(days == 19, 9, 1))[0])
    assert fit_depletion(catch_t, days, SETTINGS).biomass_t == pytest.approx(5000, rel=1e-7)


@pytest.mark.parametrize(("fifth", "status"), [(20, "estimated"), (19, "too_few_weeks")])
def test_five_weeks_of_twenty_days_are_just_enough(fifth, status):
    days = np.array([200, 200, 200, 200, fifth, *[0] * 6])
    assert fit_depletion(caught(days=days), days, SETTINGS).status == status


def test_a_fit_with_less_biomass_than_was_caught_has_failed():
    days = np.array([*DAYS[:10], 19])
    catch_t = np.append(caught()[:10], 3000)
    found = fit_depletion(catch_t, days, SETTINGS)
    assert found.status == "failed"
    assert np.isnan(found[1:]).all()
