"""Which keys have no effect beside which others. A fault that would stop a run is a tie instead."""

from collections.abc import Callable
from typing import Any, NamedTuple


class Idle(NamedTuple):
    section: str
    """Dotted, with `*` for every member of a list or a mapping."""
    keys: str
    """Separated by spaces."""
    when: Callable[[Any, Any], object]
    """Given that section and the whole fishery."""
    why: str
    """What follows "has no effect"."""


def _without(section: str, keys: str, needed: str) -> Idle:
    """They need another key of their own section."""
    return Idle(section, keys, lambda own, _: not getattr(own, needed), f"without {needed}")


def _without_input(section: str, keys: str, *names: str) -> Idle:
    def lacks(_: Any, fishery: Any) -> bool:
        return not any(getattr(fishery.inputs, name) for name in names)

    return Idle(section, keys, lacks, f"without inputs.{' or inputs.'.join(names)}")


def _families(fishery: Any) -> set[str]:
    """Of every catch-rate model, since they all take the options of `power`."""
    others = fishery.power_review.series.values() if fishery.power_review else ()
    compared = fishery.indices.families if fishery.indices else ()
    return {fishery.power.family, *(other.family for other in others), *compared}


def _fits_no_power(power: Any, fishery: Any) -> bool:
    return not (power.terms or fishery.indices or fishery.power_review)


def _is_named(*suffixes: str) -> Callable[[Any, Any], bool]:
    return lambda file, _: file.path.lower().endswith(suffixes)


_INPUTS = (
    _without_input("ingest", "conflicts max_daily_catch_kg", "logbook", "banana_logbook"),
    _without_input("ingest", "gear_gaps", "vessels"),
    _without_input("ingest", "withheld_boat_days", "boat_days"),
    Idle("inputs.*.files.*", "sheet", _is_named(".csv", ".tsv", ".parquet"), "outside a workbook"),
    Idle("inputs.*.files.*", "encoding", _is_named(".xlsx", ".parquet"), "outside a text file"),
    _without_input("reconcile", "tolerance scale_to_landings max_scaling", "landings"),
    _without("reconcile", "max_scaling", "scale_to_landings"),
    _without_input("reconcile", "max_distance_km", "positions"),
)
_INDEX = (
    _without("sufficiency", "low_data_years", "min_days_year"),
    _without("split", "smoothing", "terms"),
    Idle(
        "split",
        "seasons",
        lambda own, fishery: (
            not fishery.split_review
            and all(split.samples != "in_season" for split in (own, *own.bycatch.values()))
        ),
        'without "samples: in_season" or the section "split_review"',
    ),
    Idle(
        "power",
        "family tweedie_power catch strategy min_usable_days min_zero_days interval_level",
        _fits_no_power,
        "without power.terms",
    ),
    Idle(
        "power",
        "tweedie_power",
        lambda _, fishery: "tweedie" not in _families(fishery),
        "unless family is tweedie",
    ),
    Idle(
        "power",
        "min_zero_days",
        lambda _, fishery: "delta_lognormal" not in _families(fishery),
        "unless family is delta_lognormal",
    ),
)
_STOCKS = (
    Idle(
        "assessment",
        "min_observation_sigma",
        lambda own, _: own.observation_sigma,
        "beside observation_sigma, which fixes σ",
    ),
    Idle(
        "assessment",
        "full_weight_days",
        lambda _, fishery: not (fishery.sufficiency and fishery.sufficiency.min_days_year),
        "without sufficiency.min_days_year",
    ),
    _without("assessment.recruitment", "prior_level", "prior_years"),
    Idle(
        "delay_difference.estimation",
        "min_scale_evidence",
        lambda *_: True,
        "outside the production model",
    ),
    Idle(
        "size_structured.estimation",
        "min_scale_evidence max_log_k_se interval_scale",
        lambda *_: True,
        "in the size-structured model",
    ),
    _without("biomass_dynamics", "min_days", "species"),
    Idle(
        "biomass_dynamics.priors",
        "log_shape",
        lambda _, fishery: fishery.biomass_dynamics.shape != "free",
        "unless shape is free",
    ),
    Idle(
        "biomass_dynamics.mcmc",
        "chains warmup draws target_accept max_r_hat min_effective_size max_divergent",
        lambda _, fishery: fishery.biomass_dynamics.method != "mcmc",
        "unless method is mcmc",
    ),
    Idle(
        "growth.elefan",
        "population generations searches resamples seed",
        lambda _, fishery: "elefan" not in fishery.growth.methods,
        "unless growth.methods has elefan",
    ),
    Idle("growth", "cohort", lambda own, _: "cohort" not in own.methods, "unless methods has it"),
)
_HARVEST = (
    _without("advice", "mey_over_msy", "reference_years"),
    _without("advice", "last", "max_change"),
    Idle(
        "advice",
        "first_breach_multiplier",
        lambda own, _: own.first_breach_multiplier > own.limit_over_msy,
        "above limit_over_msy, which caps it",
    ),
    Idle(
        "triggers",
        "curve",
        lambda _, fishery: not fishery.delay_difference,
        'without the section "delay_difference"',
    ),
    Idle(
        "triggers",
        "combined",
        lambda own, _: own.consecutive_years == 1,
        "when consecutive_years is 1",
    ),
    Idle(
        "delay_difference.yields",
        "curve",
        lambda own, fishery: fishery.triggers and fishery.triggers.curve != own.curve,
        "on the advice, which follows triggers.curve",
    ),
    _without("bio_economics.limits", "change_from", "max_change"),
    _without("thresholds.scenarios.*", "change_from", "max_change"),
    _without("bio_economics.draws", "seed", "count"),
)
_REVIEWS = (
    _without("diagnostics", "jitter_sd max_failed_jitters", "jitters"),
    _without("diagnostics", "mohns_rho max_mase", "peels"),
    Idle(
        "mse.operating",
        "rain_acts_in",
        lambda own, _: all(m.climate != "soi_and_rain_on_recruitment" for m in own.models.values()),
        "without a model whose climate is soi_and_rain_on_recruitment",
    ),
    Idle(
        "mse.rules.*",
        "moves_effort",
        lambda own, _: not (own.closed_months or own.extends),
        "without closed_months",
    ),
    _without("regional.priors", "catchability_sd", "catchability"),
    _without("regional", "min_aic_gain", "drivers"),
    _without_input("indicators", "trigger season_rule", "logbook"),
    _without_input("indicators", "grades", "size_grades"),
    _without_input("indicators", "environment", "soi"),
)
IDLE = (*_INPUTS, *_INDEX, *_STOCKS, *_HARVEST, *_REVIEWS)
