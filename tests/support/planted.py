"""Faults planted at random in the last year of a logbook, and whether the screening names them."""

import numpy as np
import pandas as pd

POUNDS = 2.20462262
CATCH = "banana_kg"


def _scattered(rows, rng):
    for row in rng.permutation(rows.index):
        yield [row]


def _vessels(rows, rng):
    for vessel in rng.permutation(rows["vessel"].unique()):
        yield rows.index[rows["vessel"] == vessel]


def _stretches(rows, rng):
    """Some 6 to 40 days running, of one vessel after another."""
    for own in _vessels(rows, rng):
        start = rng.integers(max(1, len(own) - (length := rng.integers(6, 41)) + 1))
        yield own[start : start + length]


def _weeks(rows, rng):
    """The whole fleet, from some day on."""
    start = rng.integers(len(rows) // 2)
    for _, day in rows[rows["date"] >= rows["date"].iloc[start]].groupby("date"):
        yield day.index


def _fleet(rows, rng):
    yield rows.index


def weighed(values, factor, rng):
    """As if weighed afresh, so that no digit tells of the old values."""
    return ((values + rng.uniform(-0.5, 0.5, len(values))) * factor).round() * (values > 0)


def _one_of(*codes):
    return lambda values, rng, pick: np.full(len(values), codes[pick % len(codes)])


def _times(*factors, decimals=0):
    return lambda values, rng, pick: (values * factors[pick % len(factors)]).round(decimals)


def _copied(values, rng, pick):
    return np.full(len(values), values.iloc[0] or 100)


def _weighed_in_pounds(values, rng, pick):
    return weighed(values, POUNDS, rng)


_CARTONS = _times(1 / 5, 1 / 10, 1 / 15, 1 / 20)
# By kind and form: the column, which rows are struck together, and what becomes of their values.
FAULTS = {
    ("code", "9999 or 99999 kg"): (CATCH, _scattered, _one_of(9999, 99999)),
    ("code", "99 or 999 hours"): ("hours", _scattered, _one_of(99, 999)),
    ("slip", "catch × 10"): (CATCH, _scattered, _times(10)),
    ("slip", "catch × 100"): (CATCH, _scattered, _times(100)),
    ("slip", "hours ÷ 10"): ("hours", _scattered, _times(0.1, decimals=2)),
    ("vessel_unit", "pounds, converted"): (CATCH, _vessels, _times(POUNDS)),
    ("vessel_unit", "pounds, weighed"): (CATCH, _vessels, _weighed_in_pounds),
    ("vessel_unit", "tonnes"): (CATCH, _vessels, _times(0.001, decimals=3)),
    ("vessel_unit", "cartons"): (CATCH, _vessels, _CARTONS),
    ("vessel_unit", "days or minutes"): ("hours", _vessels, _times(1 / 24, 60, decimals=2)),
    ("fleet_unit", "pounds, converted"): (CATCH, _fleet, _times(POUNDS)),
    ("fleet_unit", "pounds, weighed"): (CATCH, _fleet, _weighed_in_pounds),
    ("fleet_unit", "tonnes"): (CATCH, _fleet, _times(0.001, decimals=3)),
    ("fleet_unit", "cartons"): (CATCH, _fleet, _CARTONS),
    ("fleet_unit", "days or minutes"): ("hours", _fleet, _times(1 / 24, 60, decimals=2)),
    ("zeros", "catch of vessels"): (CATCH, _stretches, _one_of(0)),
    ("zeros", "catch of the fleet"): (CATCH, _weeks, _one_of(0)),
    ("zeros", "hours"): ("hours", _stretches, _one_of(0)),
    ("repeats", "catch copied down"): (CATCH, _stretches, _copied),
    ("repeats", "catch of 1, 100 or 2000"): (CATCH, _stretches, _one_of(1, 100, 2000)),
    ("repeats", "hours of 1, 8 or 12"): ("hours", _stretches, _one_of(1, 8, 12)),
}
# In the logbook alone, nothing tells this from a good year.
UNTOLD = ("fleet_unit", "pounds, weighed")


def plant(logbook, fault, seed):
    """A copy with the fault, which spreads until it moves the year's total by 10% to 30%."""
    column, groups, spoil = FAULTS[fault]
    rng = np.random.default_rng([seed, list(FAULTS).index(fault)])
    years = pd.to_datetime(logbook["date"]).dt.year
    last = logbook[years == years.max()]
    values = last[column].astype(float)
    pick, enough = rng.integers(12), rng.uniform(0.1, 0.3) * values.sum()
    for rows in groups(last, rng):
        values[rows] = spoil(last.loc[rows, column], rng, pick)
        if abs(values.sum() - last[column].sum()) >= enough:
            break
    return logbook.assign(**{column: values.reindex(logbook.index).fillna(logbook[column])})


def share_named(clean, faulty, tables):
    """The share of the planted change that is in lines which are named, or refused as read."""
    change = (faulty[[CATCH, "hours"]] - clean[[CATCH, "hours"]]).abs().sum(axis=1)
    lines = {*tables["suspects"]["line"], *tables["rejected"]["line"]}
    return change[(change.index + 2).isin(lines)].sum() / change.sum()
