"""ELEFAN by differential evolution, with a bootstrap."""

import numpy as np
import pandas as pd

from prawnstock.stocks.growth.curve import Curve, Outcome
from prawnstock.stocks.growth.samples import Ranges, Samples
from prawnstock.stocks.growth.scores import Peaks
from prawnstock.stocks.growth.settings import ElefanSettings

# A search moves in the unit cube of ln L∞, ln K, anchor, amplitude and the time of fastest growth.
_CIRCULAR = np.array([False, False, True, False, True])
_EDGE, _CROSSOVER, _LEADERS = 0.01, 0.9, 0.25
_GRID, _ANCHORS = 48, 36
# So many lengths are scored at once, which keeps them in the processor's cache.
_BATCH = 20_000


def fit_elefan(
    samples: Samples, ranges: Ranges, seasonal: bool, settings: ElefanSettings
) -> Outcome:
    """The best curve of several searches, and that of one search on each resample."""
    samples, rng = samples.filled(), np.random.default_rng(settings.seed)
    peaks = Peaks.of(samples, samples.window(settings))
    if not peaks.available[0] > 0:
        return Outcome({"failure": "The length frequencies have no peak."})
    points, scores = _search(
        peaks, np.zeros(settings.searches, int), ranges, seasonal, settings, rng
    )
    best = points[scores.argmax()]
    # The grid may light on a narrow peak that the searches missed, so one more starts from both.
    grid, on_grid = _grid(peaks, ranges, best)
    starts = np.array([best, grid[on_grid.argmax()]])
    (best,), (rn,) = _search(peaks, np.zeros(1, int), ranges, seasonal, settings, rng, starts)
    linf, k = _curves(grid[::_ANCHORS], ranges).T[:2]
    rns = _grid(peaks, ranges, best)[1] if seasonal else on_grid
    tables = {
        "surface": pd.DataFrame({"linf": linf, "k": k, "rn": rns.reshape(-1, _ANCHORS).max(axis=1)})
    }
    if (edges := _on_edge(best)).any():
        name, key = [("L∞", "linf_mm"), ("K", "k_per_year")][edges.argmax()]
        failure = (
            f"The best {name} is at the edge of its range. Widen growth.{key}, unless the "
            "samples show no cohort growing."
        )
        return Outcome({"failure": failure}, tables=tables)

    sizes = samples.counts.sum(axis=1)
    counts = rng.multinomial(
        sizes, samples.counts / sizes[:, None], (settings.resamples, len(sizes))
    )
    resampled = Peaks.of(samples, samples.window(settings), counts)
    # These start afresh. Given the best curve, they tend to stay at it and the intervals shrink.
    draws, _ = _search(resampled, np.arange(settings.resamples), ranges, seasonal, settings, rng)
    checks = {
        "failure": "",
        "moving_average": samples.window(settings),
        "rn": rn,
        "edge_share": _on_edge(draws).any(axis=1).mean(),
    }
    return Outcome(checks, Curve(*_curves(best, ranges)), Curve(*_curves(draws, ranges).T), tables)


def _on_edge(points: np.ndarray) -> np.ndarray:
    return np.abs(points[..., :2] - 0.5) > 0.5 - _EDGE


def _curves(points: np.ndarray, ranges: Ranges) -> np.ndarray:
    low, high = np.array([ranges.linf, ranges.k]).T
    return np.concatenate([low * (high / low) ** points[..., :2], points[..., 2:]], axis=-1)


def _score(peaks: Peaks, points: np.ndarray, sets: np.ndarray, ranges: Ranges) -> np.ndarray:
    curves, step = _curves(points, ranges), 1 + _BATCH // len(peaks.samples.dates)
    return np.concatenate(
        [
            peaks.rn(curves[i : i + step], ranges.max_age, sets[i : i + step])
            for i in range(0, len(curves), step)
        ]
    )


def _grid(peaks: Peaks, ranges: Ranges, held: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Points across L∞, K and the anchor, with the season of `held`, and their scores."""
    side = np.linspace(0, 1, _GRID)
    axes = np.meshgrid(side, side, np.arange(_ANCHORS) / _ANCHORS, *held[3:, None], indexing="ij")
    points = np.column_stack([axis.ravel() for axis in axes])
    return points, _score(peaks, points, np.zeros(len(points), int), ranges)


def _search(
    peaks: Peaks,
    sets: np.ndarray,
    ranges: Ranges,
    seasonal: bool,
    settings: ElefanSettings,
    rng: np.random.Generator,
    starts: np.ndarray | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """The best point and score of a search of each of these sets.

    The searches step together, as one array: SciPy's would spend longer on its own bookkeeping
    than on the scores. A trial moves a point towards one of the leaders, and by the difference of
    two others.
    """
    size, each = settings.population, np.arange(len(sets))[:, None]
    shape, owners = (len(sets), size), np.repeat(sets, size)
    points = rng.random((*shape, 5 if seasonal else 3))
    circular = _CIRCULAR[: points.shape[-1]]
    if starts is not None:
        points[:, : len(starts)] = starts

    def score(trials: np.ndarray) -> np.ndarray:
        return _score(peaks, trials.reshape(len(owners), -1), owners, ranges).reshape(shape)

    def gap(to: np.ndarray, start: np.ndarray) -> np.ndarray:
        plain = to - start
        return plain - circular * plain.round()

    scores = score(points)
    for _ in range(settings.generations):
        ranked = np.argsort(-scores, axis=1, kind="stable")
        leader = ranked[each, rng.integers(int(_LEADERS * size), size=shape)]
        one, other = points[each, rng.integers(size, size=(2, *shape))]
        step = rng.uniform(0.4, 1, (*shape, 1)) * (
            gap(points[each, leader], points) + gap(one, other)
        )
        moved = points + step * (rng.random(points.shape) < _CROSSOVER)
        within = moved.clip(0, 1)
        trials = np.where(
            circular, moved % 1, np.where(moved == within, moved, (points + within) / 2)
        )
        tried = score(trials)
        kept = tried >= scores  # the score is flat in steps, which a tie lets a point cross
        points[kept], scores[kept] = trials[kept], tried[kept]
    return points[each[:, 0], scores.argmax(axis=1)], scores.max(axis=1)
