"""The species split, with its smoothness chosen, beside mgcv's bam."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from examples import write_samples
from harness import Bench, Row, Timed, apart, call, compared, median_of, timed
from scipy.special import expit

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.study import load_fishery, load_settings
from prawnstock.engine.tables import Notes
from prawnstock.index.split.gam import fit_split
from prawnstock.index.split.samples import Samples, usable_samples
from prawnstock.index.split.settings import Smooth

GULF = "gulf_tiger_samples.csv"
BAM = """
suppressMessages(library(mgcv))
d <- read.csv("fitted.csv")
setTimeLimit(cpu = 60)
seconds <- system.time(fit <- suppressWarnings(bam(
  share ~ s(longitude, latitude) + s(mud, k = 5) +
    te(day_of_year, distance_from_coast, k = c(5, 5), bs = c("cc", "cs")) +
    te(day_of_year, depth, k = c(5, 5), bs = c("cc", "cs")) +
    te(distance_from_coast, depth, k = c(5, 5), bs = c("cs", "cs")),
  family = quasibinomial(), data = d, weights = weight,
  knots = list(day_of_year = seq(0, 365, length = 5)))))[["elapsed"]]
if (fit$iter >= fit$control$maxit) stop("bam did not converge")
cat(seconds, 1 - fit$deviance / fit$null.deviance,
    predict(fit, read.csv("samples.csv"), type = "response"))
"""
# The two penalise a term's linear part differently, so their fits are close and not equal.
DEVIANCE_LIMIT, SHARE_LIMIT = 0.005, 0.02


def samples_of(bench: Bench) -> tuple[Samples, list[Smooth]]:
    """The Gulf's, or as many simulated ones."""
    if bench.data:
        file = bench.data / GULF
        values = load_settings(BUNDLED / "validation/gulf_split.yaml", Fishery).plain()
    else:
        write_samples(file := bench.scratch / "simulated.csv", bench.size(12_569, 2500))
        values = load_fishery("jbg_redleg", BUNDLED).plain()
    values["inputs"]["species_samples"]["files"][0]["path"] = str(file)
    fishery = Fishery.model_validate(values)
    tables, split = calculate(fishery, BUNDLED, ["ingest"]), fishery.split
    samples = usable_samples(
        tables["ingest/species_samples"], tables["ingest/grid"], split.variables, np.inf, Notes()
    )
    return samples, split.terms_in_use


def as_published(file: Path) -> pd.DataFrame:
    """On the Gulf's samples as our ingestion leaves them, bam wanders for minutes."""
    rows = pd.read_csv(file).rename(columns=str.lower)
    return rows.rename(columns={"dayofyear": "day_of_year", "sea": "distance_from_coast"}).assign(
        share=rows["psem"] / rows["total"], weight=rows["total"] / rows["total"].mean()
    )


def ours(samples: Samples, terms: list[Smooth]) -> Timed:
    """From the samples to the fit, bases included."""
    run = timed(lambda: fit_split(samples, terms))
    return run._replace(answer=(run.answer.deviance_explained, expit(run.answer.fitted.eta)))


def theirs(folder: Path) -> Timed:
    seconds, explained, *shares = map(float, call(["Rscript", "-e", BAM], folder).split())
    return Timed(seconds, (explained, np.array(shares)))


def beside_mgcv(bench: Bench) -> Iterator[Row]:
    samples, terms = apart(samples_of, bench)
    table = samples.x.assign(share=samples.share, weight=samples.weights)
    table.to_csv(bench.scratch / "samples.csv", index=False)
    given = as_published(bench.data / GULF) if bench.data else table
    given.to_csv(bench.scratch / "fitted.csv", index=False)
    runs = [(apart(ours, samples, terms), theirs(bench.scratch)) for _ in range(bench.size(3, 1))]
    own, peer = map(median_of, zip(*runs, strict=True))
    (our_fit, our_shares), (their_fit, their_shares) = own.answer, peer.answer
    shares = np.sqrt(np.average((our_shares - their_shares) ** 2, weights=samples.weights))
    gap = np.max([abs(our_fit - their_fit) / DEVIANCE_LIMIT, shares / SHARE_LIMIT])
    yield compared("split", "mgcv", own, peer, gap, 1, "")._replace(
        remark=f"{len(table):,} {'real' if bench.data else 'simulated'} samples. Deviance "
        f"explained: {our_fit:.4f} and {their_fit:.4f}, with a gap of {DEVIANCE_LIMIT} allowed. "
        f"Gap in the shares: {shares:.4f}, with {SHARE_LIMIT} allowed"
    )
