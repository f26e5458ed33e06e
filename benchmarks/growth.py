"""The bias and coverage of a growth estimator: python benchmarks/growth.py elefan|cohort [N]."""

import sys

import pandas as pd

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.study import load_settings
from prawnstock.simulate.growth import GrowthTruth, draw_lengths
from prawnstock.stocks.growth.fitting import fit_growth
from prawnstock.stocks.growth.settings import LengthGrowthSettings

EXAMPLE = load_settings(BUNDLED / "config/simulations/npf_tiger/growth.yaml", GrowthTruth)
FEMALE = EXAMPLE.sexes["female"]
CLEAR = {"birth_sd": 0.02, "linf_cv": 0.02, "l50_mm": 5, "mortality": 1.5, "days_apart": 30}
# The changes to the example's survey, the width of the classes, the methods and the curves.
SCENARIOS = {
    "clear": (CLEAR, 1, ["elefan"], ["standard", "seasonal"]),
    "survey": ({}, 2, ["elefan", "cohort"], ["standard", "seasonal"]),
    "shifting": ({"cohort_birth_sd": 0.04}, 2, ["cohort"], ["standard"]),
}


def replicate(scenario: str, method: str, curve: str, seed: int) -> pd.DataFrame:
    changes, class_mm, *_ = SCENARIOS[scenario]
    amplitude = EXAMPLE.amplitude * (curve == "seasonal")
    truth = EXAMPLE.model_copy(
        update=changes | {"seed": seed, "amplitude": amplitude, "sexes": {"female": FEMALE}}
    )
    rows = draw_lengths(truth)
    # Empty end classes give every replicate one shape, so that the sampler is compiled once.
    rows = pd.concat([rows, rows.head(2).assign(length_mm=[0.5, 63.5], count=0)])
    settings = LengthGrowthSettings(
        methods=[method],
        curves=[curve],
        class_mm=class_mm,
        elefan={"resamples": 50},
        cohort={"mcmc": {"draws": 500}},
    )
    tables = fit_growth(rows, settings)
    for failure in filter(None, tables["fits"]["failure"]):
        print(scenario, curve, seed, failure)
    true = {"linf": FEMALE.linf_mm, "k": FEMALE.k_per_year, "amplitude": amplitude}
    found = tables["curves"]
    return found.assign(scenario=scenario, true=found["parameter"].map(true).astype(float)).dropna()


def main(method: str, replicates: int) -> None:
    for scenario, (*_, methods, curves) in SCENARIOS.items():
        if method not in methods:
            continue
        rows = pd.concat(
            replicate(scenario, method, curve, seed)
            for curve in curves
            for seed in range(replicates)
        )
        rows["error"] = rows["value"] / rows["true"] - 1
        rows["covered"] = rows["true"].between(rows["lower"], rows["upper"])
        summary = rows.groupby(["scenario", "method", "curve", "parameter"]).agg(
            fits=("error", "size"),
            median_bias=("error", "median"),
            median_error=("error", lambda errors: errors.abs().median()),
            covered=("covered", "sum"),
        )
        print(summary.round(3).to_string(), flush=True)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 20)
