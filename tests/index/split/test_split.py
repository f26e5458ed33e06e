import numpy as np
import pandas as pd
import pytest

from prawnstock.errors import FitError, InputError
from prawnstock.index.split.catch import keep_whole, split_catch
from prawnstock.index.split.settings import SplitSettings

GRID = pd.DataFrame({"cell": range(60), "depth": np.linspace(10, 128, 60)})
PERIODS = pd.DataFrame({"year": [2020]})
SETTINGS = SplitSettings(
    terms=[{"variables": ["depth"], "splines": [6]}, {"variables": ["day_of_year"], "splines": [8]}]
)


def true_share(cell, date):
    depth = GRID["depth"].to_numpy()[cell]
    return 1 / (1 + np.exp(-((depth - 50) / 20 + np.cos(2 * np.pi * date.dt.day_of_year / 365.25))))


def scattered(count, cells, seed):
    rng = np.random.default_rng(seed)
    date = pd.Timestamp("2020-01-01") + pd.to_timedelta(rng.integers(366, size=count), "D")
    return pd.DataFrame({"date": date, "cell": rng.choice(cells, count)}), rng


def samples(count=1500):
    """Only the 50 shallowest cells are sampled."""
    rows, rng = scattered(count, range(50), 1)
    share, total = true_share(rows["cell"], rows["date"]), rng.lognormal(2, 0.5, count)
    share = rng.beta(20 * share, 20 * (1 - share))
    return rows.assign(target_kg=total * share, other_kg=total * (1 - share))


def logbook(cells=range(50)):
    rows, _ = scattered(400, cells, 2)
    fixed = {
        "year": 2020,
        "period": 1,
        "latitude": -13.0,
        "longitude": 128.0,
        "region": "A",
        "in_region": True,
    }
    return rows.assign(
        vessel=rows.index.astype(str), records=1, hours=10.0, catch_kg=100.0, **fixed
    )


def test_the_split_recovers_a_known_share_and_loses_nothing():
    catch = split_catch(logbook(), samples(), GRID, PERIODS, SETTINGS)["catch"]
    assert (
        abs(catch["proportion"] - true_share(catch["cell"].astype(int), catch["date"])).max() < 0.04
    )
    assert list(catch["target_kg"] + catch["other_kg"]) == pytest.approx(list(catch["catch_kg"]))


def test_samples_are_weighted_by_their_mass():
    rows = samples(400)
    both = pd.concat(
        [rows.assign(target_kg=90.0, other_kg=0.0), rows.assign(target_kg=0.0, other_kg=10.0)],
        ignore_index=True,
    )
    catch = split_catch(logbook(), both, GRID, PERIODS, SETTINGS)["catch"]
    assert list(catch["proportion"]) == pytest.approx([0.9] * len(catch), abs=1e-3)


def test_the_season_joins_up_at_new_year():
    days = logbook().head(2).assign(cell=20, date=pd.to_datetime(["2020-01-01", "2020-12-31"]))
    first, last = split_catch(days, samples(), GRID, PERIODS, SETTINGS)["catch"]["proportion"]
    assert first == pytest.approx(last, abs=1e-3)


def test_beyond_the_samples_the_share_is_held_and_flagged():
    days = logbook().head(2).assign(cell=[49, 59], date=pd.Timestamp("2020-06-01"))
    tables = split_catch(days, samples(), GRID, PERIODS, SETTINGS)
    assert tables["catch"]["proportion"].nunique() == 1
    assert list(tables["catch"]["extrapolated"]) == [False, True]
    assert (
        "50% of the region's catch" in tables["notes"].query("level == 'caution'")["message"].item()
    )


def test_without_a_split_all_catch_is_the_stocks():
    assert keep_whole(logbook(), PERIODS)["catch"]["target_kg"].sum() == 40_000


def test_too_few_samples_stop_the_split():
    with pytest.raises(FitError, match="15 coefficients and only 12 usable samples"):
        split_catch(logbook(), samples(12), GRID, PERIODS, SETTINGS)


def test_a_fished_cell_without_its_covariate_stops_the_split():
    grid = GRID.assign(depth=GRID["depth"].mask(GRID["cell"] == 5))
    with pytest.raises(InputError, match="grid lacks a covariate"):
        split_catch(logbook([5, 6]), samples(), grid, PERIODS, SETTINGS)
