"""Simulate a bundled example's input files."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from prawnstock.commands.check import unfitted_stages
from prawnstock.engine.atomic import replacing
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.study import load_fishery, load_settings, validate
from prawnstock.engine.tables import Tables
from prawnstock.engine.wording import nearest
from prawnstock.errors import PrawnstockError
from prawnstock.simulate.banana import BananaTruth, simulate_banana
from prawnstock.simulate.growth import GrowthTruth, simulate_growth
from prawnstock.simulate.logbook import Simulated, Template, simulate
from prawnstock.simulate.night_fleet import simulate_night_fishery
from prawnstock.simulate.regional import RegionalTruth, simulate_regional
from prawnstock.simulate.settings import NightFishery, Simulation, TwoSpeciesFishery
from prawnstock.simulate.surveys import SurveyTruth, simulate_surveys
from prawnstock.simulate.true_optimum import true_figures
from prawnstock.simulate.two_species import simulate_two_species

_FURTHER: dict[str, tuple[Any, Callable[..., Tables]]] = {
    "banana": (BananaTruth, simulate_banana),
    "surveys": (SurveyTruth, simulate_surveys),
    "growth": (GrowthTruth, simulate_growth),
    "regional": (RegionalTruth, simulate_regional),
}


def simulate_example(example: str, seed: int | None = None) -> Simulated:
    """The example's inputs and truth, from its own seed or another."""
    scenarios = {path.stem: path for path in (BUNDLED / "config/simulations").glob("*.yaml")}
    if example not in scenarios:
        raise PrawnstockError(
            f'"{example}" is not a simulated example. {nearest(example, scenarios)}'
        )
    values = yaml.safe_load(scenarios[example].read_bytes()) | (
        {} if seed is None else {"seed": seed}
    )
    if values.get("kind") == "night_fishery":
        return simulate_night_fishery(validate(values, NightFishery, example))
    if values.get("kind") == "two_species":
        study = load_fishery(example, BUNDLED)
        assert study.size_structured and study.bio_economics
        true = validate(values, TwoSpeciesFishery, example)
        made = with_further_inputs(simulate_two_species(true, study.size_structured), example)
        return replace(
            made, files=made.files | {"true_figures": true_figures(made, study.bio_economics)}
        )
    settings = validate(values, Simulation, example)
    followed = load_fishery(settings.follows, BUNDLED)
    tables = calculate(followed, BUNDLED, unfitted_stages(followed))
    template = Template(
        followed, tables["cpue/index"], tables["cpue/annual"], tables["ingest/recruitment_priors"]
    )
    return simulate(template, settings)


def with_further_inputs(base: Simulated, example: str) -> Simulated:
    """Each method's true values are in a file of its own, and so are its random numbers."""
    files = dict(base.files)
    for name, (truth, simulator) in _FURTHER.items():
        path = BUNDLED / "config/simulations" / example / f"{name}.yaml"
        files |= simulator(base, load_settings(path, truth))
    return replace(base, files=files)


def write_simulated(simulated: Simulated, folder: Path, overwrite: bool = False) -> None:
    """Write the inputs as CSV, and the truth, which no stage reads, as truth/annual.csv."""
    files = {folder / f"{name}.csv": frame for name, frame in simulated.files.items()}
    files[folder / "truth/annual.csv"] = simulated.truth.round(4)
    if not overwrite and (taken := [path for path in files if path.exists()]):
        raise PrawnstockError(
            f"{taken[0]} already exists, so nothing was written. Use --force to replace it."
        )
    for path, frame in files.items():
        with replacing(path) as partial:
            frame.to_csv(partial, index=False, lineterminator="\n")
