# Every rule that reads `biology` needs this, for Job.setting to fill in a fitted curve.
FITTED_GROWTH = study.tables_if("biology.growth.from_lengths", "growth/fits", "growth/curves")
# What a stock is fitted to.
SERIES = [
    FITTED_GROWTH,
    study.tables_of("cpue", "index"),
    study.tables_of("sufficiency", "periods"),
    study.tables_of("tally", "weeks"),
    study.tables_of("surveys", "indices"),
    *study.given("recruitment_priors", "fleets", "coverage", "surveys", "lengths", "tags"),
]
MODEL = ["calendar", "biology", "assessment", "delay_difference", "size_structured", "species"]
# With these, a fit is out of date as soon as the study gains such an input.
OPTIONAL = ["inputs.coverage", "inputs.surveys", "inputs.tags", "survey_indices"]


rule fit_assessment:
    """Fit the stock's model, unless the year has too few boat days."""
    input:
        SERIES,
        study.tables_of("ledger", "catch"),
        study.trigger("fit_assessment"),
    output:
        tables(
            "assessment/fit",
            "assessment/objective",
            "assessment/parameters",
            "assessment/trajectory",
            "assessment/derived",
            "assessment/observations",
            "assessment/state",
            "assessment/covariance",
            "assessment/notes",
        ),
    log:
        log_of("fit_assessment"),
    params:
        provenance=study.provenance(
            "fit_assessment", *MODEL, *OPTIONAL, "replay", "advice.target_from"
        ),
    script:
        "../../scripts/launch.py"


rule estimate_yields:
    """Fit stock-recruit curves to a delay-difference fit, and find MSY and Emsy."""
    input:
        SERIES,
        stage("assessment", "fit state covariance"),
        study.trigger("estimate_yields"),
    output:
        stage("yields", "pairs curves points effort depletion regression notes"),
    log:
        log_of("estimate_yields"),
    params:
        provenance=study.provenance("estimate_yields", "calendar", "delay_difference"),
    script:
        "../../scripts/launch.py"
