import math

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from prawnstock.errors import FitError
from prawnstock.index.split.catch import split_catch
from prawnstock.index.split.review import cell_folds, review_split
from prawnstock.index.split.settings import SplitReviewSettings, SplitSettings

EAST, NORTH = (axis.ravel() for axis in np.meshgrid(np.arange(15), np.arange(10)))
GRID = pd.DataFrame(
    {
        "cell": range(150),
        "longitude": 136.05 + EAST / 10,
        "latitude": -14.95 + NORTH / 10,
        "depth": 10 + 3 * NORTH + 4 * np.sin(EAST),
        "mud": 50 + 30 * np.cos(EAST * NORTH),
        "distance_from_coast": NORTH / 10 + EAST % 3 / 30,
        "distance_along_coast": EAST / 10 + NORTH / 50,
    }
)
PERIODS = pd.DataFrame({"year": range(1990, 2021)})
SEASONS = [("04-01", "06-15"), ("08-01", "11-30")]


def true_share(rows, trend):
    cell, date = GRID.iloc[rows["cell"].astype(int)].set_axis(rows.index), rows["date"]
    season = np.cos(2 * np.pi * date.dt.day_of_year / 365)
    logit = np.sin(3 * cell["longitude"]) + season * (cell["depth"] - 25) / 15
    return expit(logit + trend * (date.dt.year + date.dt.day_of_year / 365 - 2005))


def samples(trend=0.0, seed=0, count=2000):
    """From 2000 to 2009."""
    rng = np.random.default_rng(seed)
    date = pd.Timestamp("2000-01-01") + pd.to_timedelta(rng.integers(3653, size=count), "D")
    rows = pd.DataFrame({"date": date, "cell": rng.integers(150, size=count)})
    share, total = true_share(rows, trend), rng.lognormal(2, 0.3, count)
    share = rng.beta(15 * share, 15 * (1 - share))
    return rows.assign(target_kg=total * share, other_kg=total * (1 - share))


def logbook(*dates):
    days = pd.DataFrame({"date": pd.to_datetime(dates)}).merge(
        GRID[["cell", "latitude", "longitude"]], "cross"
    )
    return days.assign(
        vessel=days["cell"].astype(str),
        year=days["date"].dt.year,
        period=days["date"].dt.quarter,
        region="A",
        in_region=True,
        records=1,
        hours=10.0,
        catch_kg=100.0 * (days["cell"] % 7),
    )


@pytest.mark.parametrize(
    ("name", "trend"),
    [
        ("stationary_1", 0),
        ("stationary_2", 0),
        ("non_stationary_1", 0.2),
        ("non_stationary_2", 0.2),
    ],
)
def test_each_workshop_model_recovers_a_known_share(name, trend):
    tables = split_catch(
        logbook("2002-05-01", "2008-10-01"),
        samples(trend),
        GRID,
        PERIODS,
        SplitSettings(model=name),
    )
    catch = tables["catch"]
    assert np.sqrt(((catch["proportion"] - true_share(catch, trend)) ** 2).mean()) < 0.025
    assert list(catch["target_kg"] + catch["other_kg"]) == pytest.approx(
        list(catch["catch_kg"]), abs=1e-10
    )
    # Days with no catch have a strategy too.
    assert list(tables["strategies"]["strategy"]) == [
        "target" if p >= 0.5 else "other" for p in catch["proportion"]
    ]


def test_the_trend_is_held_flat_and_flagged_outside_the_sampled_years():
    days = logbook("1991-06-01", "1997-06-01", "2005-06-01", "2011-06-01", "2019-06-01")
    tables = split_catch(days, samples(0.2), GRID, PERIODS, SplitSettings(model="non_stationary_1"))
    by_year = tables["catch"].groupby("year")
    share = by_year["proportion"].mean()
    assert share[1991] == pytest.approx(share[1997])
    assert share[2011] == pytest.approx(share[2019])
    assert share[1997] < share[2005] < share[2011]
    assert list(by_year["extrapolated"].mean()) == [1, 1, 0, 1, 1]
    assert "80% of the region's catch" in tables["notes"]["message"].item()


def test_a_hole_among_the_samples_is_flagged():
    sampled = samples().pipe(lambda s: s[np.isin(EAST[s["cell"]], (0, 1, 14))])
    settings = SplitSettings(
        model="place",
        models={"place": {"terms": [{"variables": ["longitude", "latitude"], "splines": [10]}]}},
    )
    catch = split_catch(logbook("2005-06-01"), sampled, GRID, PERIODS, settings)["catch"]
    assert set(EAST[catch["extrapolated"]]) == {7, 8}


def test_in_season_samples_alone_decide_an_in_season_model():
    rows = samples()
    closed = rows["date"].dt.month.isin([12, 1, 2, 3, 7])
    spoilt = rows.assign(other_kg=rows["other_kg"].mask(closed, 0.0))
    settings = SplitSettings(model="stationary_1", samples="in_season", seasons=SEASONS)
    first, second = (
        split_catch(logbook("2005-05-01"), s, GRID, PERIODS, settings) for s in (rows, spoilt)
    )
    pd.testing.assert_frame_equal(first["catch"], second["catch"])


def test_the_covariance_of_a_periods_catch_matches_its_scatter_over_new_samples():
    settings, logs, errors = SplitSettings(model="stationary_1"), [], []
    for seed in range(40):
        tables = split_catch(
            logbook("2005-05-01"), samples(seed=seed, count=600), GRID, PERIODS, settings
        )
        logs.append(math.log(tables["catch"]["target_kg"].sum()))
        errors.append(math.sqrt(tables["covariance"]["covariance"].item()))
    assert np.mean(errors) == pytest.approx(np.std(logs, ddof=1), rel=0.35)  # three standard errors


@pytest.fixture(scope="module")
def reviewed():
    split = SplitSettings(model="stationary_1", seasons=SEASONS)
    return review_split(
        samples(0.2), GRID, None, 0.1, split, SplitReviewSettings(models=["non_stationary_1"])
    )


def test_the_comparison_finds_the_trend(reviewed):
    models = reviewed["models"].set_index(["samples", "model"])
    for which in ("full", "in_season"):
        held_out = models.loc[which, "held_out_deviance_explained"]
        assert held_out["non_stationary_1"] > held_out["stationary_1"] + 0.1
    assert (models["held_out_deviance_explained"] < models["deviance_explained"]).all()
    # A beta share with a concentration of 15 has 1/16 of the binomial variance.
    assert models.loc[("full", "non_stationary_1"), "scale"] == pytest.approx(1 / 16, rel=0.2)
    trend = reviewed["trend"].query("samples == 'full' and sampled")
    truth = expit(0.2 * (trend["date"].dt.year + trend["date"].dt.day_of_year / 365 - 2005))
    assert list(trend["value"]) == pytest.approx(list(truth), abs=0.03)
    assert (trend["lower"] < trend["value"]).all()
    assert reviewed["maps"].groupby("date").size().tolist() == [150] * 4


def test_held_out_deviance_equals_a_plain_loop_over_whole_cells(reviewed):
    rows, left, whole = samples(0.2), 0.0, 0.0
    cells = GRID.iloc[rows["cell"]].reset_index(drop=True)
    fold = (
        np.round(10 * cells["longitude"] - 0.5) + 2 * np.round(-10 * cells["latitude"] - 0.5)
    ) % 5
    assert list(cell_folds(cells, 0.1, 5)) == list(fold)
    mean = rows["target_kg"].sum() / (rows["target_kg"] + rows["other_kg"]).sum()
    for k in range(5):
        held = rows[fold == k]
        days = (
            logbook("2005-01-01")
            .iloc[held["cell"]]
            .assign(date=held["date"].to_numpy(), vessel=held.index.astype(str))
        )
        shares = split_catch(
            days, rows[fold != k], GRID, PERIODS, SplitSettings(model="stationary_1")
        )["catch"]["proportion"]
        for a, b, p in zip(held["target_kg"], held["other_kg"], shares, strict=True):
            left += a * math.log(a / (a + b) / p) + b * math.log(b / (a + b) / (1 - p))
            whole += a * math.log(a / (a + b) / mean) + b * math.log(b / (a + b) / (1 - mean))
    ours = reviewed["models"].query("in_use")["held_out_deviance_explained"].item()
    assert ours == pytest.approx(1 - left / whole)


def test_a_model_that_cannot_be_fitted_is_listed_unless_it_is_in_use():
    flat, review = (
        GRID.assign(distance_along_coast=1.0),
        SplitReviewSettings(models=["stationary_2"], folds=3),
    )
    models = review_split(
        samples(count=400), flat, None, 0.1, SplitSettings(model="stationary_1"), review
    )["models"]
    assert "the same distance_along_coast" in models["failure"][0]
    with pytest.raises(FitError, match="the same distance_along_coast"):
        review_split(
            samples(count=400), flat, None, 0.1, SplitSettings(model="stationary_2"), review
        )


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({}, "exactly one of model and terms"),
        ({"model": "stationery_1"}, 'Did you mean "stationary_1"'),
        ({"model": "stationary_1", "samples": "in_season"}, "need seasons"),
        ({"model": "stationary_1", "seasons": [("04-31", "06-15")]}, "not a month and day"),
        (
            {
                "model": "a",
                "models": {
                    "a": {"extends": "a", "terms": [{"variables": ["mud"], "splines": [5]}]}
                },
            },
            "extends itself",
        ),
    ],
)
def test_bad_split_settings_say_why(settings, message):
    with pytest.raises(ValueError, match=message):
        SplitSettings(**settings)
