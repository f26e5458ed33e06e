"""What each validation study is checked against. docs/validation.md gives the sources."""

import math
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Literal, NamedTuple

import pandas as pd

from prawnstock.numerics.units import KG_PER_T

Read = Callable[[str], pd.DataFrame]
_T_PER_KT = 1000


class Check(NamedTuple):
    """Our figure beside a reference."""

    quantity: str
    ours: float
    reference: float
    tolerance: float
    rule: Literal["within", "at_least", "at_most"] = "within"

    @property
    def passed(self) -> bool:
        gap = self.ours - self.reference
        miss = {"within": abs(gap), "at_least": -gap, "at_most": gap}[self.rule]
        return bool(miss <= self.tolerance + 1e-12)


class Case(NamedTuple):
    """A study, whose settings are validation/<name>.yaml."""

    files: tuple[str, ...]
    checks: Callable[[Read, Path], Iterator[Check]]
    example: str | None = None
    """The example whose calculation those settings add to."""


def _gulf_split(read: Read, _: Path) -> Iterator[Check]:
    """Against mgcv 1.8-41. The bases are alike and not identical, hence half a point."""
    models = read("split_review/models").query("samples == 'full'").set_index("model")
    held_out, explained = models["held_out_deviance_explained"], models["deviance_explained"]
    yield Check("samples", models.loc["stationary_1", "count"], 12_569, 0)
    yield Check("held_out_deviance_explained", held_out["stationary_1"], 0.790, 0.005, "at_least")
    yield Check("deviance_explained", explained["stationary_1"], 0.814, 0.005)
    yield Check("deviance_explained_with_trend", explained["non_stationary_1"], 0.828, 0.005)
    yield Check("best_held_out_deviance_explained", held_out.max(), 0.80, 0, "at_least")


def _prawn_fleet(read: Read, _: Path) -> Iterator[Check]:
    """Against R's lm, to half a unit of the last digit given."""
    estimates = read("power/coefficients").set_index("term")["estimate"]
    for name, variable, reference in [
        ("days", "effort", 1.182701),
        ("head", "headrope", 0.349531),
        ("power", "engine", 0.158654),
        ("hull", "hull", 0.164276),
    ]:
        yield Check(f"coefficient_{name}", estimates[f"log({variable})"], reference, 5e-7)
    yield Check(
        "residual_sum_of_squares", read("power_review/terms")["deviance"].iloc[-1], 2081.381, 5e-4
    )
    series = read("power/series").set_index("year")["fishing_power"]
    for year, reference in ((1997, 1.0924), (2006, 1.0097)):
        yield Check(f"fishing_power_{year}", series[year], reference, 5e-5)


def _trawl_shots(read: Read, data: Path) -> Iterator[Check]:
    """Against the indices that the R package cede publishes, as each term is added."""
    terms = read("power_review/terms")
    yield Check("residual_sum_of_squares", terms["deviance"].iloc[-1], 11115.70, 5e-3)
    ours = read("power_review/steps").set_index(["step", "year"])["index"]
    references = pd.read_csv(data / "trawl_shots_reference.csv", index_col="year")
    steps = {term: step for step, term in enumerate(["Year", *terms["term"][1:]])}
    for term, by_year in references.items():
        for year, reference in by_year.items():
            yield Check(f"index_{term.lower()}_{year}", ours[steps[term], year], reference, 1e-4)


def _scallop_trips(read: Read, _: Path) -> Iterator[Check]:
    """Against the file's own sums and R's lm, to half a unit of the last digit given."""
    days = read("sufficiency/periods").groupby("year")["boat_days"].sum()
    yield Check("days", days.sum(), 74_728.5, 0.05)
    yield Check("days_2019", days[2019], 6_318.5, 0.05)
    yield Check("catch_t", read("ingest/logbook")["catch_kg"].sum() / KG_PER_T, 67_232.1, 0.05)
    estimates = read("power/coefficients").set_index("term")["estimate"]
    yield Check("year_effect_2019", math.exp(estimates["C(year)[2019]"]), 1.4979, 5e-5)
    yield Check("coefficient_days", estimates["log(days)"], 1.2454, 5e-5)


def _redleg_coverage(read: Read, _: Path) -> Iterator[Check]:
    """The example's estimator, against the simulated truth."""
    calibrated = read("self_test/summary").set_index("method").loc["random_effects"]
    yield Check("replicates", calibrated["replicates"], 200, 0)
    yield Check("coverage", calibrated["coverage"], 0.90, 0.05)
    yield Check("median_bias", calibrated["median_bias"], 0, 0.05)
    yield Check("tae_coverage", calibrated["tae_coverage"], 0.90, 0.05)
    yield Check("tonnage_ratio", calibrated["tonnage_ratio"], 1, 0.10)


def _moreton_tiger(read: Read, _: Path) -> Iterator[Check]:
    """Against Kienzle et al. (2014), to two of their standard errors."""
    converged = read("assessment/fit")["status"].item() == "converged"
    estimates = read("assessment/parameters").set_index("name")["estimate"]
    for name, reference, se in (
        ("q_targeted", 3.92e-4, 0.40e-4),
        ("q_non_targeted", 1.91e-4, 0.24e-4),
    ):
        yield Check(name, estimates[name] if converged else float("nan"), reference, 2 * se)
    days = read("advice/summary").set_index("quantity").loc["tae", "value"]
    yield Check("tae", days, 1, 0, "at_least")


def _albacore(read: Read, _: Path) -> Iterator[Check]:
    """Against the posterior medians of Best and Punt, to 5%."""
    medians = read("schaefer/parameters").set_index("name")["value"]
    for name, reference in {"r": 0.293, "k": 265.9, "msy": 19.49}.items():
        yield Check(name, medians.get(name, float("nan")), reference, 0.05 * reference)
    yield Check("r_hat", read("schaefer/fit")["r_hat"].item(), 1, 0.01)


def _albacore_shape(read: Read, _: Path) -> Iterator[Check]:
    """Within the 95% intervals of SPiCT's handbook, whose model runs in continuous time.

    Both statuses are at the end of 1989.
    """
    summary = read("advice/summary").set_index("quantity")["value"]
    for name, ours, (theirs, low, high) in (
        ("msy", summary["msy"] / _T_PER_KT, (22.6, 17.1, 29.9)),
        ("b_over_bmsy", summary["b_over_bmsy"], (0.93, 0.30, 2.94)),
    ):
        yield Check(name, ours, theirs, theirs - low if ours < theirs else high - theirs)


def _hake(read: Read, _: Path) -> Iterator[Check]:
    """Against Schaefer's model with observation error alone, to 1%, in thousands of tonnes.

    Its status is at the start of 1988, which is the end of 1987.
    """
    past = read("advice/series").set_index(["quantity", "year"])["value"]
    estimates = read("assessment/parameters").set_index("name")["estimate"]
    summary = read("advice/summary").set_index("quantity")["value"]
    for name, ours, reference in (
        ("r", estimates["r"], 0.3701),
        ("k", estimates["k"] / _T_PER_KT, 2823),
        ("msy", summary["msy"] / _T_PER_KT, 261.2),
        ("q", estimates["q_cpue"] * _T_PER_KT, 4.269e-4),
        ("sigma", estimates["observation_sd_cpue"], 0.1245),
        ("b_over_bmsy", past["b_over_bmsy", 1987], 1.177),
        ("f_over_fmsy", summary["f_over_fmsy"], 0.689),
    ):
        yield Check(name, ours, reference, 0.01 * reference)


def _moreton_advice(read: Read, _: Path) -> Iterator[Check]:
    """No advice is published to set it beside, so each model need only give some."""
    days = read("models/summary").query("quantity == 'tae'").set_index("model")["value"]
    for model in ("delay_difference", "biomass_dynamics"):
        yield Check(f"tae_{model}", days.get(model, float("nan")), 1, 0, "at_least")


def _alba_growth(read: Read, _: Path) -> Iterator[Check]:
    """Against TropFishR 1.6.5. The score has several peaks, so only L∞ is a firm estimate.

    K agrees with a published one if our interval reaches it.
    """
    estimates = read("growth/curves").set_index("parameter").reindex(["linf", "k"])
    published, k = read("growth/published").set_index("source"), estimates.loc["k"]
    yield Check("linf", estimates.loc["linf", "value"], 10.25, 1.25)
    for fit, rn in (("grid", 0.649), ("genetic", 0.694)):
        theirs = published.loc[f"TropFishR {fit}"]
        reach = k["upper"] - k["value"] if theirs["k"] > k["value"] else k["value"] - k["lower"]
        yield Check(f"k_beside_{fit}", k["value"], theirs["k"], reach if reach > 0 else 0)
        yield Check(f"rn_of_{fit}_curve", theirs["rn"], rn, 5e-4)
    yield Check("k_lower", k["lower"], published["k"].min(), 0, "at_most")
    yield Check("k_upper", k["upper"], published["k"].max(), 0, "at_least")
    yield Check("rn", read("growth/fits")["rn"].item(), 0.694, 5e-4, "at_least")


CASES = {
    "alba_growth": Case(("alba_lengths.csv",), _alba_growth),
    "albacore": Case(("albacore.csv",), _albacore),
    "albacore_shape": Case(("albacore.csv",), _albacore_shape),
    "hake": Case(("hake.csv",), _hake),
    "moreton_advice": Case(("moreton_tiger_monthly.csv",), _moreton_advice),
    "moreton_one_fleet": Case(("moreton_tiger_monthly.csv",), _moreton_advice),
    "moreton_tiger": Case(("moreton_tiger_weekly.csv",), _moreton_tiger),
    "redleg_coverage": Case((), _redleg_coverage, "jbg_redleg"),
    "gulf_split": Case(("gulf_tiger_samples.csv",), _gulf_split),
    "prawn_fleet": Case(("prawn_fleet.csv",), _prawn_fleet),
    "scallop_trips": Case(("scallop_trips.csv",), _scallop_trips),
    "trawl_shots": Case(("trawl_shots.csv", "trawl_shots_reference.csv"), _trawl_shots),
}
