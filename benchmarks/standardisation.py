"""The species split beside mgcv, and the split and fishing power at scale.

python benchmarks/standardisation.py [DATA], where DATA holds gulf_tiger_samples.csv.
"""

import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
from ingestion import apart

from prawnstock.layout import BUNDLED
from prawnstock.pipeline import calculate
from prawnstock.power import estimate_fishing_power
from prawnstock.schemas import Notes
from prawnstock.settings import Fishery
from prawnstock.split import split_catch
from prawnstock.split.gam import fit_split
from prawnstock.split.samples import usable_samples
from prawnstock.study import load_fishery, load_settings

REPEATS, VESSELS = 3, 300
BAM = """
suppressMessages(library(mgcv))
d <- read.csv(commandArgs(TRUE)[1])
seconds <- system.time(fit <- suppressWarnings(bam(
  Psem / Total ~ s(Longitude, Latitude) + s(Mud, k = 5) +
    te(DayOfYear, Sea, k = c(5, 5), bs = c("cc", "cs")) +
    te(DayOfYear, Depth, k = c(5, 5), bs = c("cc", "cs")) +
    te(Sea, Depth, k = c(5, 5), bs = c("cs", "cs")),
  family = quasibinomial(), data = d, weights = Total / mean(Total),
  knots = list(DayOfYear = seq(0, 365, length = 5)))))[["elapsed"]]
cat(seconds, 1 - fit$deviance / fit$null.deviance)
"""


def our_split(file: Path) -> tuple[float, float]:
    """Seconds from the samples to the fit, bases included, and the deviance explained."""
    values = load_settings(BUNDLED / "validation/gulf_split.yaml", Fishery).plain()
    values["inputs"]["species_samples"]["files"][0]["path"] = str(file)
    fishery = Fishery.model_validate(values)
    tables, split = calculate(fishery, stages=["ingest"]), fishery.split
    started = time.perf_counter()
    samples = usable_samples(
        tables["ingest/species_samples"], tables["ingest/grid"], split.variables, np.inf, Notes()
    )
    gam = fit_split(samples, split.terms_in_use)
    return time.perf_counter() - started, gam.deviance_explained


def beside_mgcv(file: Path) -> None:
    runs = []
    for _ in range(REPEATS):
        done = subprocess.run(
            ["Rscript", "-e", BAM, file], capture_output=True, text=True, check=True
        )
        runs.append([*map(float, done.stdout.split()), *apart(our_split, file)])
    theirs, their_fit, ours, our_fit = np.median(runs, axis=0)
    if abs(our_fit - their_fit) > 0.005:
        raise SystemExit(f"The fits disagree: {our_fit:.4f} against mgcv's {their_fit:.4f}.")
    print(
        f"Split with REML: {ours:.2f} s; mgcv's bam {theirs:.2f} s ({theirs / ours:.0f} ×). "
        f"Deviance explained {our_fit:.4f} and {their_fit:.4f}."
    )


def at_scale(rows: int) -> tuple[float, float]:
    """Seconds and peak MB for the example's models, with vessel effects, on so many boat days."""
    values = load_fishery("jbg_redleg", BUNDLED).plain()
    values["power"]["terms"] = [
        *({"formula": f, "role": "abundance"} for f in ("C(year)", "C(month)", "depth", "tide")),
        *({"formula": f, "role": "efficiency"} for f in ("C(vessel)", "log(hours)")),
    ]
    fishery = Fishery.model_validate(values)
    tables = calculate(fishery, BUNDLED, ["ingest", "sufficiency"])
    rng, example = np.random.default_rng(1), tables["ingest/logbook"].query("in_region")
    day, vessel = np.divmod(np.sort(rng.choice(15_000 * VESSELS, rows, replace=False)), VESSELS)
    dates = pd.Series(np.datetime64("1980-01-01", "ms") + day.astype("timedelta64[D]"))
    logbook = example.sample(rows, replace=True, random_state=1, ignore_index=True).assign(
        vessel=pd.array([f"V{i}" for i in range(VESSELS)]).take(vessel),
        date=dates,
        year=dates.dt.year,
        period=dates.dt.quarter,
    )
    grid, periods = tables["ingest/grid"], tables["sufficiency/periods"]
    started = time.perf_counter()
    catch = split_catch(logbook, tables["ingest/species_samples"], grid, periods, fishery.split)[
        "catch"
    ]
    coefficients = estimate_fishing_power(catch, None, grid, periods, fishery.power)["coefficients"]
    if (coefficients.groupby("part").size() < VESSELS).any() or len(set(coefficients["part"])) < 2:
        raise SystemExit("The model lacks a part, or its vessel effects.")
    return time.perf_counter() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main(data: Path | None) -> None:
    if data is None:
        print("Skipped mgcv: name the reference data, as in make bench DATA=DIR.")
    elif not shutil.which("Rscript"):
        print("Skipped mgcv: apt-get install r-cran-mgcv libopenblas0-pthread")
    else:
        beside_mgcv((data / "gulf_tiger_samples.csv").resolve())
    for rows in (250_000, 500_000, 1_000_000):
        seconds, peak_mb = apart(at_scale, rows)
        print(
            f"Split and delta-lognormal fit, {rows:>9,} days: {seconds:.1f} s, peak "
            f"{peak_mb:,.0f} MB"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else None)
