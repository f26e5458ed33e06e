"""The workflow's rules in order, and which of them a fishery has."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from prawnstock.layout import BUNDLED
from prawnstock.settings.fishery import PRESENTATION_SECTIONS, setting_at


class Step(NamedTuple):
    """A rule. Its script has its name, and it writes the folder `stage`."""

    rule: str
    stage: str
    goal: str
    """One of its outputs, by which `all` asks for it."""
    needs: tuple[str, ...]
    """It exists if all of these settings are present; `a|b` is either."""
    parts: int = 0
    """How many jobs share it by default. With 0, it cannot be split."""
    feeds_if: str = ""
    """A setting without which the advice does not use it. Its rule must name that setting."""

    @property
    def script(self) -> Path:
        return BUNDLED / "scripts" / f"{self.rule}.py"


_ASSESSES, _ADVISES = "assessment|delay_difference|size_structured", "advice|triggers|bio_economics"
INGEST = Step("ingest_inputs", "ingest", "ledger.parquet", ())
HISTORY = Step("collect_history", "history", "findings.parquet", (_ADVISES,))
BRIDGE = Step("bridge_from_release", "bridge", "steps.parquet", (_ADVISES,))
SENSITIVITIES = Step(
    "run_sensitivities",
    "sensitivities",
    "summary.parquet",
    ("advice|bio_economics", "sensitivities"),
)
OPERATING = Step("fit_operating_models", "operating_models", "fits.parquet", ("advice", "mse"))
MSE = Step("evaluate_strategies", "mse", "performance.parquet", ("advice", "mse"), 1)
# It takes minutes, so it runs only when it is asked for.
CLOSED_LOOP = Step("close_the_loop", "closed_loop", "performance.parquet", ("advice", "mse"), 2)
DISCLOSURE = Step(
    "withhold_small_cells", "disclosure", "periods.parquet", ("report|low_data", "cpue")
)
REPORT = Step("render_report", "report", "report.html", ("report",))
# From the files to the TAE.
CALCULATION = [
    INGEST,
    Step("reconcile_logbook", "reconcile", "notes.parquet", ("reconcile",)),
    Step("apply_data_rules", "sufficiency", "periods.parquet", ("sufficiency",)),
    Step("split_species", "split", "catch.parquet", ("sufficiency", "inputs.logbook")),
    Step("estimate_fishing_power", "power", "series.parquet", ("power",)),
    Step("standardise_cpue", "cpue", "index.parquet", ("cpue",)),
    Step("balance_ledger", "ledger", "catch.parquet", ("cpue",)),
    Step("tally_strategies", "tally", "weeks.parquet", ("size_structured",)),
    Step("index_surveys", "surveys", "indices.parquet", ("survey_indices",)),
    Step(
        "fit_growth",
        "growth",
        "curves.parquet",
        ("growth",),
        feeds_if="biology.growth.from_lengths",
    ),
    Step("fit_depletion", "banana", "seasons.parquet", ("banana",)),
    Step("fit_assessment", "assessment", "fit.parquet", (_ASSESSES,)),
    Step("estimate_yields", "yields", "points.parquet", ("delay_difference",)),
    Step("fit_biomass_dynamics", "schaefer", "fit.parquet", ("biomass_dynamics",)),
    Step("optimise_effort", "optimum", "value.parquet", ("bio_economics",)),
    HISTORY,
    Step("give_advice", "advice", "decision.parquet", (_ADVISES,)),
]
PRESENTATION = [
    Step("review_split", "split_review", "models.parquet", ("split", "split_review")),
    Step("review_power", "power_review", "filling.parquet", ("power", "power_review")),
    Step("compare_indices", "indices", "models.parquet", ("power", "indices")),
    Step("check_fit", "diagnostics", "checks.parquet", (_ASSESSES, "diagnostics")),
    Step("review_sizes", "sizes", "ricker.parquet", ("size_structured",)),
    Step("compare_thresholds", "thresholds", "scenarios.parquet", ("bio_economics", "thresholds")),
    SENSITIVITIES,
    Step("refit_with_uncertainty", "uncertainty", "methods.parquet", ("advice", "uncertainty")),
    Step("assess_risk", "risk", "decision.parquet", ("advice", "uncertainty")),
    Step("run_self_test", "self_test", "summary.parquet", ("advice", "self_test"), 2),
    DISCLOSURE,
    Step("study_low_data", "low_data", "refits.parquet", ("advice", "low_data")),
    Step("read_indicators", "indicators", "months.parquet", ("indicators",)),
    Step("read_in_season_trigger", "in_season", "years.parquet", ("in_season_trigger",)),
    Step("fit_regions", "regional", "fits.parquet", ("regional",)),
    Step("grade_environment", "environment", "card.parquet", ("environment",)),
    OPERATING,
    MSE,
    CLOSED_LOOP,
    Step("replay_estimates", "replay", "figures.parquet", ("advice", "replay")),
    Step("compare_published", "comparison", "figures.parquet", ("comparison",)),
    BRIDGE,
    REPORT,
]
STEPS = {step.rule: step for step in [*CALCULATION, *PRESENTATION]}


def _met(need: str, settings: Mapping[str, Any]) -> bool:
    return any(setting_at(settings, key) is not None for key in need.split("|"))


def steps_of(settings: Mapping[str, Any]) -> list[Step]:
    """The steps of a fishery, from `Fishery.plain()`."""
    # With species samples and no split section, the study stops before the split.
    unsplit = setting_at(settings, "inputs.species_samples") and not settings["split"]
    return [
        step
        for step in STEPS.values()
        if all(_met(need, settings) for need in step.needs)
        and not (unsplit and step.stage == "split")
    ]


def idle_sections(settings: Mapping[str, Any]) -> dict[str, list[str]]:
    """The reviews that the settings have and no step uses, each with what it would need."""
    used = {need for step in steps_of(settings) for need in step.needs}
    return {
        name: [need.replace("|", " or ") for need in step.needs if not _met(need, settings)]
        for step in PRESENTATION
        for name in step.needs
        if name in PRESENTATION_SECTIONS and _met(name, settings) and name not in used
    }


def reaches_advice(step: Step, setting: Callable[[str], Any]) -> bool:
    """Whether the advice rests on a step. `setting` gives the value of a dotted key."""
    return step in CALCULATION and (not step.feeds_if or bool(setting(step.feeds_if)))


def stages_to_advice(settings: Mapping[str, Any]) -> set[str]:
    """The stages that a repeat of the calculation needs. The history of releases is not one."""
    return {
        step.stage
        for step in steps_of(settings)
        if step != HISTORY and reaches_advice(step, lambda key: setting_at(settings, key))
    }


def step_writing(table: str) -> Step:
    """The step whose folder holds this table or file."""
    return next(step for step in STEPS.values() if step.stage == table.partition("/")[0])
