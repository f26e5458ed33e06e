# What the bio-economic model is built from.
ECONOMY = [
    *SERIES,
    *stage("assessment", "fit state"),
    *study.given("accounts"),
    study.tables_if("biomass_dynamics", "tally/stocks"),
    study.tables_of("schaefer", "fit draws biomass"),
]
ECONOMICS = ["species", "size_structured", "bio_economics", "banana"]
BANANA_FISHERY = "seasons regressions basis outlook"


rule tally_strategies:
    """Sum catch and effort by week and fishing strategy, and the bycatch by year and area."""
    input:
        tables("split/catch", "split/strategies", "power/series", "ingest/grid"),
        study.trigger("tally_strategies"),
    output:
        stage("tally", "weeks stocks notes"),
    log:
        log_of("tally_strategies"),
    params:
        provenance=study.provenance("tally_strategies", "species", "biomass_dynamics"),
    script:
        "../../scripts/launch.py"


rule review_sizes:
    """Set the size-structured fit beside its data."""
    input:
        SERIES,
        stage("assessment", "fit state"),
        study.trigger("review_sizes"),
    output:
        stage("sizes", "catch surveys lengths selectivity pairs ricker"),
    log:
        log_of("review_sizes"),
    params:
        provenance=study.provenance("review_sizes", "species", "size_structured"),
    script:
        "../../scripts/launch.py"


rule fit_biomass_dynamics:
    """Sample the posterior of the state-space Schaefer model."""
    input:
        study.tables_of("tally", "stocks"),
        study.given("stock"),
        study.trigger("fit_biomass_dynamics"),
    output:
        stage("schaefer", "fit parameters biomass draws trajectories priors notes"),
    log:
        log_of("fit_biomass_dynamics"),
    params:
        provenance=study.provenance(
            "fit_biomass_dynamics", "calendar", "species", "biomass_dynamics"
        ),
    script:
        "../../scripts/launch.py"


rule optimise_effort:
    """Find MSY, and the path of effort with the largest net present value."""
    input:
        ECONOMY,
        tables("assessment/covariance"),
        study.tables_of("schaefer", "trajectories"),
        study.tables_of("banana", BANANA_FISHERY),
        study.trigger("optimise_effort"),
    output:
        stage("optimum", "value effort profit stocks points figures chances banana notes"),
    log:
        log_of("optimise_effort"),
    params:
        provenance=study.provenance("optimise_effort", *ECONOMICS),
    script:
        "../../scripts/launch.py"


rule compare_thresholds:
    """Find that path under other limits on effort, and the effort that breaks even."""
    input:
        ECONOMY,
        study.tables_of("banana", BANANA_FISHERY),
        study.trigger("compare_thresholds"),
    output:
        stage("thresholds", "scenarios effort banana break_even"),
    log:
        log_of("compare_thresholds"),
    params:
        provenance=study.provenance("compare_thresholds", *ECONOMICS, "thresholds"),
    script:
        "../../scripts/launch.py"
