"""The tiger prawn assessment on a truth that follows its curves, and shares no code with it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from prawnstock.engine.tables import Notes
from prawnstock.harvest.economics.fleet import economy_of
from prawnstock.harvest.economics.solution import solve
from prawnstock.stocks.size_structured.catch_errors import with_catch_errors
from prawnstock.stocks.size_structured.model import RECRUITS
from prawnstock.stocks.size_structured.settings import CatchErrors
from prawnstock.stocks.size_structured.subject import SizeSubject
from support import plain_fishery as plain
from support.tiger_recovery import SIZES, STUDY, economics, recover, summary, true_economy

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def fitted():
    tables, stocks = plain.simulate(0)
    subject = SizeSubject.of(tables.get, STUDY.species, SIZES, Notes())
    fit = subject.fit()
    return tables, stocks, replace(subject, fitted=fit.x), fit


def test_given_the_true_stocks_smsy_is_that_of_their_equilibrium(fitted):
    tables, stocks, subject, _ = fitted
    found = solve(true_economy(economy_of(subject, tables.get, economics(0)), stocks, 0.4))
    ours = [course.stock[-1] for course in found.settled["msy"].values()]
    assert ours == pytest.approx(plain.spawners_at_msy(stocks, 52 * 7 * 27), rel=1e-3)
    assert found.msy_capped


def test_the_added_variance_is_that_of_a_refit_to_another_catch(fitted):
    """With an autocorrelation of nearly 1, the error is one factor on every year's catch."""
    _, _, subject, fit = fitted
    (name, model, x), _ = subject.each(fit.x)
    narrow = fit.covariance[: x.size, : x.size]
    wide = with_catch_errors(model, x, narrow, CatchErrors(log_sd=0.02, autocorrelation=1 - 1e-9))
    more = {name: replace(model, catch_t=model.catch_t * np.exp(0.02))}
    moved = replace(subject, models=subject.models | more).fit().x[: x.size] - x
    np.testing.assert_allclose(
        np.sqrt(np.diag(wide - narrow))[RECRUITS], moved[RECRUITS], rtol=0.01
    )


def test_the_status_is_recovered_and_its_interval_covers():
    """The first data sets of benchmarks/tiger_recovery.py. The bounds allow for there being few."""
    rows = pd.concat(recover(seed, draws=39) for seed in range(6))
    found = summary(
        rows.assign(quantity=rows["quantity"].str.replace("grooved|brown", "", regex=True))
    )
    assert abs(found.loc["status.", "bias"]) < 0.2
    assert (
        found.loc[["status.", "tae", "_recruits_millions", "_spawners_millions"], "covers"] > 0.66
    ).all()
