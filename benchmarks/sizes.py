"""A gradient of the size-structured model of npf_tiger's grooved prawns, beside TMB."""

import shutil
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import jax
import numpy as np
from examples import read, stored
from harness import (
    Bench,
    Row,
    Timed,
    apart,
    call,
    compared,
    dump_for_r,
    largest_gap,
    on_cores,
    timed,
)

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.study import load_fishery
from prawnstock.engine.tables import Notes
from prawnstock.numerics.estimation.newton import joint
from prawnstock.stocks.size_structured.dynamics import MONTH_OF_WEEK
from prawnstock.stocks.size_structured.model import SizeModel
from prawnstock.stocks.size_structured.subject import SizeSubject

# The template's ways to multiply by the growth matrix, in the order of its `Product`.
PRODUCTS = {
    "gradient": "TMB, TMBad::matmul",
    "gradient_atomic": "TMB, atomic::matmul",
    "gradient_plain": "TMB, plain product",
}
# JAX too compiles for this machine's own processor, and checks no bounds.
COMPILE = """
TMB::compile("size_model.cpp", flags = "-O3 -march=native -w", framework = "TMBad",
             safebounds = FALSE, openmp = FALSE, libinit = FALSE)
"""
# TMB tapes the objective and optimises the tape before the timing. Each call has a new x, which
# TMB cannot answer from its last one.
TIME = """
suppressMessages(library(TMB))
dyn.load(dynlib("size_model"))
source("data.R")
data <- mget(setdiff(ls(), "x"))
given <- as.integer(commandArgs(TRUE))
invisible(config(optimize.instantly = 1, DLL = "size_model"))
fit <- MakeADFun(c(data, product = given[1]), list(x = x), DLL = "size_model", silent = TRUE)
answer <- c(fit$fn(x), fit$gr(x))
seconds <- sapply(seq_len(given[2]), function(i) {
  started <- Sys.time()
  fit$gr(x + i * 1e-6)
  as.numeric(Sys.time() - started, units = "secs")
})
write(format(c(median(seconds), answer), digits = 17), "result.txt")
"""


def ours(model: SizeModel, x: np.ndarray, repeats: int) -> Timed:
    model, moved = jax.device_put(model), (x + i * 1e-6 for i in range(1, repeats + 1))
    value, gradient = joint(x, model)
    return timed(lambda: joint(next(moved), model), repeats)._replace(answer=[value, *gradient])


def theirs(product: int, repeats: int, folder: Path) -> Timed:
    call(["Rscript", "-e", TIME, str(product), str(repeats)], folder)
    seconds, *answer = np.loadtxt(folder / "result.txt")
    return Timed(seconds, answer)


def write_data(model: SizeModel, x: np.ndarray, path: Path) -> None:
    known, indices, samples, tags = model.known, model.indices, model.compositions, model.tags
    data = {
        "x": x,
        "lengths": known.lengths,
        "mortality": known.mortality,
        "mass": known.mass_g,
        "f": (model.effort * known.catchability).sum(axis=-1),
        "catch_t": model.catch_t,
        "month": MONTH_OF_WEEK,
        "weeks_in_month": np.bincount(MONTH_OF_WEEK),
        "late": known.late,
        "neighbours": model.neighbours,
        "weights": list(model.weights.values()),
        **dict(zip(["survey", "survey_week", "index", "variance"], indices, strict=False)),
        **dict(
            zip(
                ["source", "sample_week", "sample_sex", "shares", "effective"], samples, strict=True
            )
        ),
        **dict(zip(["tag_sex", "tag_weeks", "released", "recaptured"], tags, strict=False)),
    }
    dump_for_r(path, {name: np.ravel(values) for name, values in data.items()})


def beside_tmb(bench: Bench) -> Iterator[Row]:
    (folder := bench.scratch / "tmb").mkdir(exist_ok=True)
    shutil.copy(Path(__file__).with_name("size_model.cpp"), folder)
    with on_cores(2), ThreadPoolExecutor(1) as meanwhile:
        compiled = meanwhile.submit(call, ["Rscript", "-e", COMPILE], folder)
        tables = partial(read, stored("npf_tiger", bench))
        compiled.result()
    fishery = load_fishery("npf_tiger", BUNDLED)
    subject = SizeSubject.of(tables, fishery.species, fishery.size_structured, Notes())
    species = fishery.species.target
    model, x = subject.models[species], subject.parameters_of(species).starts[0]
    write_data(model, x, folder / "data.R")

    own = apart(ours, model, x, bench.size(100, 10))
    for product, (case, name) in enumerate(PRODUCTS.items()):
        peer = theirs(product, bench.size(10 if product else 50, 3), folder)
        gap = largest_gap(own.answer, peer.answer)
        yield compared(case, name, own, peer, gap, 1e-9, "Gap in the objective and its gradient")
