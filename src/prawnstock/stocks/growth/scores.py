"""ELEFAN's restructured frequencies, and its score of a curve (Pauly and David 1981).

The rules are those of Gayanilo (1997), as the R package TropFishR applies them.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from prawnstock.stocks.growth.curve import GROWN, Curve
from prawnstock.stocks.growth.samples import Samples


def restructure(counts: np.ndarray, window: int) -> np.ndarray:
    """Scores above 0 at peaks and below 0 in troughs. The last axis is a sample's classes."""
    held, position = counts > 0, np.arange(counts.shape[-1])
    first = held.argmax(axis=-1)[..., None]
    last = position[-1] - held[..., ::-1].argmax(axis=-1)[..., None]
    inside = (position >= first) & (position <= last)
    around = (np.abs(position[:, None] - position) <= window // 2).astype(float)
    ratio = counts / np.maximum(counts @ around, 1)
    scores = inside * (ratio * (last - first + 1) / ratio.sum(axis=-1, keepdims=True) - 1)
    scores[np.abs(scores) < 1e-12] = 0  # rounding must not make a peak
    # A peak is halved for each empty class near it. Troughs among the largest count for less.
    scores *= np.where(
        scores > 0, 0.5 ** (window - held @ around), np.clip((last - position) / 2, 0, 1)
    )
    above, below = (np.maximum(sign * scores, 0).sum(axis=-1, keepdims=True) for sign in (1, -1))
    return held * np.where(scores < 0, scores * above / np.where(below > 0, below, 1), scores)


@dataclass(frozen=True)
class Peaks:
    """The scores of several sets of counts, by (set, sample, class).

    An empty class is added at each end, for the lengths that lie outside the classes.
    """

    samples: Samples
    scores: np.ndarray
    run: np.ndarray
    """A number that the classes of one peak share. Any other class has its own."""
    top: np.ndarray
    """The highest score in that run."""
    available: np.ndarray
    """For each set, the sum of its peaks' tops."""

    @classmethod
    def of(cls, samples: Samples, window: int, counts: np.ndarray | None = None) -> Self:
        counts = samples.counts[None] if counts is None else counts
        scores = np.pad(restructure(counts, window), [(0, 0), (0, 0), (1, 1)])
        begins = ~((scores > 0) & (np.roll(scores, 1, axis=-1) > 0))
        run = begins.cumsum().reshape(scores.shape) - 1
        top = np.maximum.reduceat(scores.ravel(), np.flatnonzero(begins))[run]
        return cls(samples, scores, run, top, (begins * top.clip(0)).sum(axis=(1, 2)))

    def rn(self, curves: np.ndarray, max_age: int, sets: np.ndarray | int = 0) -> np.ndarray:
        """10^(explained / available) / 10, for curves as rows, each against its own set.

        Every yearly cohort is followed to the end of the year of age in which it is 95% grown, or
        to `max_age` if that is sooner. A class counts once, and so does a peak: at its top, if
        cohorts cross several of its classes.
        """
        order = np.argsort(curves[:, 1], kind="stable")  # so the longest lived come first
        curve = Curve(*curves[order].T[..., None])
        sets = np.broadcast_to(sets, len(curves))[order]
        _, dates, classes = self.scores.shape
        time, width = self.samples.times % 1, self.samples.width
        first = (sets[:, None] * dates + np.arange(dates)) * classes
        age = (time - curve.anchor) % 1
        if np.any(curve.amplitude):
            age = age + curve.season(time)
        # In classes: the asymptote's place, and how far the cohort has yet to grow.
        end = (curve.linf - self.samples.lengths[0]) / width + 1.5
        to_go, decay = curve.linf / width * np.exp(-curve.k * age), np.exp(-curve.k)
        years = np.ceil(GROWN / curve.k[:, 0]).clip(max=max_age)

        hit = first + (end - to_go).clip(0, classes - 1).astype(int)
        run, credit = self.run.take(hit), self.scores.take(hit)
        explained = credit.sum(axis=1)
        for year in range(1, int(years[0])):
            n = np.count_nonzero(years > year)
            to_go, before = to_go[:n] * decay[:n], (hit[:n], run[:n], credit[:n])
            hit = first[:n] + (end[:n] - to_go).clip(0, classes - 1).astype(int)
            run = self.run.take(hit)
            again = run == before[1]
            credit = np.where(again, self.top.take(hit), self.scores.take(hit))
            np.copyto(credit, before[2], where=hit == before[0])
            explained[:n] += (credit - again * before[2]).sum(axis=1)
        rn = np.empty(len(curves))
        rn[order] = 10 ** (explained / np.maximum(self.available[sets], 1e-12) - 1)
        return rn
