"""The state-space Schaefer model of npf_tiger's blue endeavour prawns, beside JAGS."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from examples import read, stored
from harness import Bench, Row, Timed, apart, call, compared, dump_for_r, timed
from numpyro.diagnostics import effective_sample_size

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.study import load_fishery
from prawnstock.numerics.settings import McmcSettings
from prawnstock.stocks.biomass_dynamics.fitting import from_logbook
from prawnstock.stocks.biomass_dynamics.model import SchaeferModel
from prawnstock.stocks.biomass_dynamics.posterior import draw, model_of

# Both times are for so many effective draws of the slowest of any area's K, r and q.
EFFECTIVE_DRAWS = 100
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


def ours(model: SchaeferModel, settings: McmcSettings) -> Timed:
    """With its compilation, its search for the mode and its warm-up."""
    return timed(lambda: model.unpack(draw(model, settings).draws))


def theirs(model: SchaeferModel, starts: dict, burn_in: int, draws: int, folder: Path) -> Timed:
    """Each chain starts from one of our draws, so it need not find the posterior."""
    (areas, strategies, years), chains = model.log_cpue.shape, len(starts["traits"])
    data = {
        "areas": areas,
        "years": years,
        "traits": 2 + strategies,
        "c": model.catch_t,
        "u": np.where(model.fitted, model.log_cpue, np.nan),
        **dict(zip(["mean", "sd", "shape", "rate"], [*model.normal, *model.between], strict=True)),
    }
    dump_for_r(folder / "data.R", data)
    (folder / "model.bug").write_text(JAGS)
    script = ["model in model.bug", "data in data.R", f"compile, nchains({chains})"]
    for chain in range(chains):
        last = {name: part[chain, -1] for name, part in starts.items()}
        start = {
            "logs": last["traits"],
            "p": last["depletion"],
            "process": np.exp(-last["variances"][:, 0]),
            "error": np.exp(-last["variances"][:, 1:]),
            "centre": last["means"],
            "among": np.exp(-last["spreads"]),
            ".RNG.seed": chain + 1,
        }
        dump_for_r(path := folder / f"start{chain}.R", start)
        path.write_text(path.read_text() + '".RNG.name" <- "base::Mersenne-Twister"\n')
        script.append(f"parameters in {path.name}, chain({chain + 1})")
    script += ["initialize", f"update {burn_in}", "monitor logs", f"update {draws}", "coda *", ""]
    (folder / "script").write_text("\n".join(script))
    seconds = timed(lambda: call(["jags", "script"], folder)).seconds
    coda = (np.loadtxt(folder / f"CODAchain{chain + 1}.txt")[:, 1] for chain in range(chains))
    return Timed(seconds, np.array([own.reshape(-1, areas, draws).T for own in coda]))


def beside_jags(bench: Bench) -> Iterator[Row]:
    settings = load_fishery("npf_tiger", BUNDLED).biomass_dynamics
    rows = from_logbook(read(stored("npf_tiger", bench), "tally/stocks"), settings)
    rows = rows[rows["species"] == settings.species[0]]
    catch_t = rows.pivot_table("catch_t", "area", "year", "sum").to_numpy()
    cpue = rows.pivot(index=["area", "strategy"], columns="year", values="cpue").to_numpy()
    model = model_of(catch_t, cpue.reshape(len(catch_t), 2, -1), settings.priors)

    fewer = bench.size({}, {"warmup": 100, "draws": 100})
    own = apart(ours, model, settings.mcmc.model_copy(update=fewer))
    (folder := bench.scratch / "jags").mkdir(exist_ok=True)
    peer = theirs(model, own.answer, *bench.size((1000, 9000), (50, 150)), folder)
    draws = own.answer["traits"], peer.answer
    sizes = [np.asarray(effective_sample_size(chains)) for chains in draws]
    error = draws[0].std(axis=(0, 1)) * np.sqrt(1 / sizes[0] + 1 / sizes[1])
    gap = np.abs((draws[0].mean(axis=(0, 1)) - draws[1].mean(axis=(0, 1))) / error).max()
    scaled = (
        run._replace(seconds=run.seconds * EFFECTIVE_DRAWS / size.min())
        for run, size in zip((own, peer), sizes, strict=True)
    )
    row = compared("sampling", "JAGS", *scaled, gap, 4, "Monte Carlo errors between the means")
    yield row._replace(
        remark=f"{row.remark}. Effective draws: ours {sizes[0].min():.0f} in {own.seconds:.0f} s, "
        f"and JAGS's {sizes[1].min():.0f} in {peer.seconds:.0f} s"
    )
