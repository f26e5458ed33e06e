"""The models of npf_tiger beside TMB and JAGS: python benchmarks/sizes.py [tmb] [jags]."""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import jax
import numpy as np
from numpyro.diagnostics import effective_sample_size

from prawnstock.commands.init import init_study
from prawnstock.estimation.newton import joint
from prawnstock.models.size_structured import MONTH_OF_WEEK
from prawnstock.pipeline import calculate
from prawnstock.schaefer import from_logbook
from prawnstock.schaefer.posterior import draw, model_of
from prawnstock.schemas import Notes, Tables
from prawnstock.settings import Fishery
from prawnstock.sizes import SizeSubject
from prawnstock.study import load_fishery

REPEATS, JAGS_BURN_IN, JAGS_DRAWS = 20, 1000, 5000
TMB = """
suppressMessages(library(TMB))
invisible(compile("size_model.cpp", flags = commandArgs(TRUE)[1], framework = "TMBad"))
dyn.load(dynlib("size_model"))
source("data.R")
fit <- MakeADFun(mget(setdiff(ls(), "x")), list(x = x), silent = TRUE)
gradient <- fit$gr(x)
seconds <- system.time(for (i in 1:20) fit$gr(x + i * 1e-6))[["elapsed"]] / 20
write(format(c(seconds, fit$fn(x), gradient), digits = 15), "result.txt")
"""
JAGS = """
model {
  for (t in 1:traits) {
    centre[t] ~ dnorm(mean[t], pow(sd[t], -2))
    among[t] ~ dgamma(shape[t], rate[t])
    for (s in 1:areas) { logs[s, t] ~ dnorm(centre[t], among[t]) }
  }
  for (s in 1:areas) {
    process[s] ~ dgamma(0.001, 0.001)
    p[s, 1] ~ dnorm(0, process[s])
    for (y in 2:years) {
      d[s, y] <- exp(p[s, y - 1])
      m[s, y] <- d[s, y] * (1 + exp(logs[s, 2]) * (1 - d[s, y])) - c[s, y - 1] / exp(logs[s, 1])
      p[s, y] ~ dnorm(log((m[s, y] + sqrt(m[s, y]^2 + 1e-6)) / 2), process[s])
    }
    for (f in 1:(traits - 2)) {
      error[s, f] ~ dgamma(0.001, 0.001)
      for (y in 1:years) { u[s, f, y] ~ dnorm(logs[s, 2 + f] + logs[s, 1] + p[s, y], error[s, f]) }
    }
  }
}
"""


def dump(path: Path, arrays: dict) -> None:
    """In R's own format, which JAGS reads too."""
    lines = []
    for name, array in arrays.items():
        values = ", ".join(map(repr, np.ravel(array, "F").astype(float).tolist())).replace(
            "nan", "NA"
        )
        shaped = f"structure(c({values}), .Dim = c{np.shape(array)})"
        lines.append(f'"{name}" <- {shaped if np.ndim(array) > 1 else f"c({values})"}\n')
    path.write_text("".join(lines))


def beside_tmb(fishery: Fishery, tables: Tables, folder: Path) -> str:
    if (
        not shutil.which("Rscript")
        or subprocess.run(["Rscript", "-e", "library(TMB)"], capture_output=True).returncode
    ):
        return "TMB is skipped: apt install r-cran-tmb"
    subject = SizeSubject.of(tables.get, fishery.species, fishery.size_structured, Notes())
    model, x = (
        subject.models[fishery.species.target],
        subject.parameters_of(fishery.species.target).starts[0],
    )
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
    dump(folder / "data.R", {name: np.ravel(values) for name, values in data.items()})
    model = jax.device_put(model)
    value, gradient = joint(x, model)
    started = time.perf_counter()
    for i in range(REPEATS):
        joint(x + i * 1e-6, model)
    ours, lines = (time.perf_counter() - started) / REPEATS, []
    for form, flags in {"plain": "-O2", "atomic": "-O2 -DATOMIC"}.items():
        for old in folder.glob("size_model.*"):
            old.unlink()
        shutil.copy(Path(__file__).with_name("size_model.cpp"), folder)
        subprocess.run(
            ["Rscript", "-e", TMB, flags], cwd=folder, check=True, stdout=subprocess.DEVNULL
        )
        seconds, their_value, *theirs = np.loadtxt(folder / "result.txt")
        np.testing.assert_allclose([their_value, *theirs], [value, *gradient], rtol=1e-5, atol=1e-3)
        lines.append(
            f"A gradient: ours {1000 * ours:.1f} ms, TMB with {form} products "
            f"{1000 * seconds:.1f} ms ({seconds / ours:.1f} ×)"
        )
    return "\n".join(lines)


def beside_jags(fishery: Fishery, tables: Tables, folder: Path) -> str:
    """The fewest effective draws of any area's K, r or q, a second, with all compiling counted."""
    if not shutil.which("jags"):
        return "JAGS is skipped: apt install jags"
    settings = fishery.biomass_dynamics
    rows = from_logbook(tables["tally/stocks"], settings).query("species == @settings.species[0]")
    catch_t = rows.pivot_table("catch_t", "area", "year", "sum").to_numpy()
    cpue = (
        rows.pivot(index=["area", "strategy"], columns="year", values="cpue")
        .to_numpy()
        .reshape(len(catch_t), 2, -1)
    )
    model, started = model_of(catch_t, cpue, settings.priors), time.perf_counter()
    parts = model.unpack(draw(model, settings.mcmc).draws)
    ours, our_seconds, chains = parts["traits"], time.perf_counter() - started, settings.mcmc.chains

    priors = dict(
        zip(["mean", "sd", "shape", "rate"], [*model.normal, *model.between], strict=True)
    )
    dump(
        folder / "data.R",
        {
            "areas": len(cpue),
            "years": cpue.shape[2],
            "traits": 4,
            "c": catch_t,
            "u": np.log(cpue),
            **priors,
        },
    )
    (folder / "model.bug").write_text(JAGS)
    script = ["model in model.bug", "data in data.R", f"compile, nchains({chains})"]
    for chain in range(chains):  # it starts from our draws, so it need not find the posterior
        dump(
            folder / f"start{chain}.R",
            {"logs": ours[chain, -1], "p": parts["depletion"][chain, -1]},
        )
        script.append(f"parameters in start{chain}.R, chain({chain + 1})")
    script += [
        "initialize",
        f"update {JAGS_BURN_IN}",
        "monitor logs",
        f"update {JAGS_DRAWS}",
        "coda *",
    ]
    (folder / "script").write_text("\n".join([*script, ""]))
    started = time.perf_counter()
    subprocess.run(["jags", "script"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    their_seconds = time.perf_counter() - started
    theirs = np.array(
        [
            np.loadtxt(folder / f"CODAchain{chain + 1}.txt")[:, 1].reshape(4, len(cpue), -1).T
            for chain in range(chains)
        ]
    )
    sizes = [np.asarray(effective_sample_size(draws)) for draws in (ours, theirs)]
    error = ours.std(axis=(0, 1)) * np.sqrt(1 / sizes[0] + 1 / sizes[1])
    gap = np.abs((ours.mean(axis=(0, 1)) - theirs.mean(axis=(0, 1))) / error).max()
    if gap > 4:
        raise SystemExit(f"The posterior means differ by {gap:.1f} Monte Carlo errors.")
    rates = sizes[0].min() / our_seconds, sizes[1].min() / their_seconds
    return (
        f"Effective draws a second: ours {rates[0]:.1f}, JAGS {rates[1]:.2f} "
        f"({rates[0] / rates[1]:.0f} ×). "
        f"The means agree within {gap:.1f} Monte Carlo errors"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        init_study(study := Path(scratch), "npf_tiger")
        example = load_fishery("npf_tiger", study)
        made = calculate(example, study, ["ingest", "sufficiency", "split", "power", "tally"])
        for peer, compare in {"tmb": beside_tmb, "jags": beside_jags}.items():
            if peer in (sys.argv[1:] or [peer]):
                print(compare(example, made, study), flush=True)
