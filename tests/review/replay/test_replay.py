"""Given estimates through the dynamics and the control rule, with no fit."""

import numpy as np
import pytest
from pydantic import ValidationError

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.errors import FitError, SettingsError
from support import plain_model
from support.examples import example, headline
from support.indices import LETTERS, YEARS

DEVIATIONS = dict(zip(YEARS[1:].tolist(), np.linspace(0.6, 0, 41).tolist(), strict=True))
ANOTHER_PROGRAM = {
    "k_t": 7000,
    "deviations": DEVIATIONS,
    "availability": dict(zip("abcdef", LETTERS, strict=True)),
    "catchability": 2e-4,
}


def run(tables, name, changes, stages=("assessment", "advice", "replay")):
    return calculate(example(name, changes), BUNDLED, stages, dict(tables))


def test_a_replay_beside_a_fit_equals_a_plain_loop_and_leaves_the_advice_alone(redleg):
    tables = run(redleg, "jbg_redleg", {"replay": ANOTHER_PROGRAM})
    stock, biomass, f = plain_model.PlainStock(7000), [], []
    for year in YEARS:
        catch = redleg["cpue/index"].query("year == @year")["catch_t"].to_numpy()
        availability = plain_model.availability(year, *LETTERS)
        spawners, available, _ = stock.year(availability, DEVIATIONS.get(year), catch)
        biomass.append(spawners)
        f.append(sum(c / b for c, b in zip(catch, available, strict=True) if c))
    reference = slice(1999 - 1980, 2011 - 1980)
    status = biomass[-1] / (np.mean(biomass[reference]) / 1.2)
    power = redleg["power/series"]["fishing_power"].iloc[-1]

    figures = tables["replay/figures"].set_index(["basis", "quantity"]).sort_index()["value"]
    replayed = tables["replay/figures"].query("basis == 'replay'").sort_values("year")
    assert list(replayed.query("quantity == 'spawning_biomass_t'")["value"])[:42] == pytest.approx(
        biomass, rel=1e-9
    )
    assert 0.5 < status < 1
    assert figures["replay", "tae"].item() == pytest.approx(
        np.mean(f[reference]) * status / (2e-4 * power), rel=1e-9
    )
    assert figures["fit", "tae"].item() == headline(tables)["tae"] == headline(redleg)["tae"]


def test_a_replay_claims_no_interval_and_no_convergence(published):
    assert published["assessment/fit"]["status"].item() == "replayed"
    for name in ("advice/summary", "advice/series", "assessment/derived", "assessment/parameters"):
        assert published[name][["lower", "upper"]].isna().all(axis=None)


def test_one_setting_puts_the_fit_first(published, refitted):
    first, second = (run(published, "jbg_published", {"replay.leads": v}) for v in (True, False))
    assert headline(second)["tae"] == headline(refitted)["tae"] != headline(first)["tae"]
    ordered = [
        own["replay/figures"].query("quantity == 'tae'").sort_values("basis")["value"].tolist()
        for own in (first, second)
    ]
    assert ordered[0] == ordered[1]


def test_a_stock_too_small_for_its_catch_gives_no_advice(published):
    small = {"replay.mean_biomass": None, "replay.k_t": 2000}
    with pytest.raises(FitError, match=r"too small to supply the catch of 198\d Q\d\."):
        run(published, "jbg_published", small)
    beside = run(published, "jbg_published", small | {"replay.leads": False})
    assert set(beside["replay/figures"]["basis"]) == {"fit"}
    assert "The replay gives no figures" in beside["replay/notes"]["message"].item()


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"k_t": None}, ValidationError, "either k_t or mean_biomass"),
        ({"availability": {"a": 1}}, ValidationError, "needs a value for b, c, d, e and f"),
        ({"availability": dict.fromkeys("abcdefg", 1)}, ValidationError, "does not name g"),
        ({"leads": True}, ValidationError, "a replay has no uncertainty"),
        ({"deviations": {1981: 0.1}}, SettingsError, "no value for 1982-2021"),
        (
            {
                "k_t": None,
                "mean_biomass": {"years": {"first": 1970, "last": 1990}, "spawning_biomass_t": 9},
            },
            SettingsError,
            "1970-1990 is not within",
        ),
    ],
)
def test_estimates_that_do_not_suit_the_study_are_refused(redleg, changes, error, message):
    with pytest.raises(error, match=message):
        run(redleg, "jbg_redleg", {"replay": ANOTHER_PROGRAM | changes}, ["replay"])
