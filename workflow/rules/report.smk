# `make docs` writes this from src/prawnstock/report/*/declaration.py.
# A rule reads a table only if the fishery has the stage, input or setting that is named with it.


# Settings: calendar, confidentiality.
rule withhold_small_cells:
    """Prepare the catch and effort that the report may show."""
    input:
        study.tables_of("cpue", "index"),
        study.tables_of("sufficiency", "periods"),
        study.tables_of("ledger", "catch"),
        study.tables_of("split", "catch"),
        study.tables_if("inputs.logbook", "ingest/removed"),
        study.given("catch", "annual_catch"),
        study.trigger("withhold_small_cells"),
    output:
        stage("disclosure", "periods annual monthly revised ledger withheld notes"),
    log:
        log_of("withhold_small_cells"),
    params:
        provenance=study.provenance("withhold_small_cells"),
    script:
        "../../scripts/launch.py"


# Settings: region, calendar, inputs, ingest.cell_degrees, confidentiality, data_report.
rule describe_data:
    """Map the effort, total the fishing and measure its coverage, without small cells."""
    input:
        study.given("logbook", "records", "catch", "annual_catch", "boat_days", "fleets", "stock"),
        study.given("abundance", "vessels", "grid"),
        study.tables_of("ingest", "ledger rejected files"),
        study.tables_of("split", "catch"),
        study.tables_of("power", "series"),
        study.tables_of("disclosure", "periods annual revised"),
        study.trigger("describe_data"),
    output:
        stage("data_report", "periods annual indices season months cells map outlines coverage"),
        stage("data_report", "set_aside notes"),
    log:
        log_of("describe_data"),
    params:
        provenance=study.provenance("describe_data"),
    script:
        "../../scripts/launch.py"


# Settings: title, species, ingest.cell_degrees, ingest.screening.enabled, confidentiality,
# calendar, reconcile, sufficiency, split, power, cpue, survey_indices, banana, growth, biology,
# biomass_dynamics, size_structured, assessment, delay_difference, advising_model, replay, advice,
# triggers, bio_economics, power_review, indices, split_review, thresholds, diagnostics,
# environment, in_season_trigger, indicators, closed_loop, mse, readiness, regional, comparison,
# self_test, sensitivities, uncertainty, report, low_data, data_report.
rule render_report:
    """Fill in the Quarto source, and render it in each format."""
    input:
        study.tables_of("ingest", "files labels notes gear_coverage screening"),
        study.tables_of("reconcile", "landings positions notes"),
        study.tables_of("sufficiency", "notes"),
        study.tables_of("split", "fit bycatch bycatch_fit notes"),
        study.tables_of("power", "series coefficients notes"),
        study.tables_of("surveys", "indices regions maps cpue agreement notes"),
        study.tables_of("banana", "weeks seasons closures regressions basis outlook notes"),
        study.tables_of("growth", "frequencies fits curves lengths draws surface predicted"),
        study.tables_of("growth", "published notes"),
        study.tables_of("tally", "weeks notes"),
        study.tables_of("assessment", "fit parameters trajectory derived observations objective"),
        study.tables_of("assessment", "indices priors notes"),
        study.tables_of("schaefer", "fit parameters biomass draws priors notes"),
        study.tables_of("history", "findings"),
        study.tables_of("optimum", "value effort profit stocks points figures chances banana"),
        study.tables_of("optimum", "notes"),
        study.tables_of("yields", "pairs curves points effort depletion regression notes"),
        study.tables_of("advice", "decision summary series history bases triggers notes"),
        study.tables_of("power_review", "terms steps influence levels distribution contributions"),
        study.tables_of("power_review", "residuals series filling notes"),
        study.tables_of("indices", "models series creep notes"),
        study.tables_of("split_review", "models terms maps trend notes bycatch_models"),
        study.tables_of("split_review", "bycatch_maps bycatch_trend"),
        study.tables_of("series", "annual abundance notes"),
        study.tables_of("sizes", "catch surveys lengths selectivity pairs ricker"),
        study.tables_of("thresholds", "scenarios effort banana break_even"),
        study.tables_of("bridge", "steps"),
        study.tables_of("diagnostics", "checks correlations residuals runs jitters profiles peels"),
        study.tables_of("diagnostics", "retrospective hindcast depletion notes"),
        study.tables_of("environment", "card years trends months notes"),
        study.tables_of("in_season", "years rates notes"),
        study.tables_of("indicators", "environment months trigger season_rule grades early_grade"),
        study.tables_of("indicators", "early_grade_fit"),
        study.tables_of("loop", "years performance"),
        study.tables_of("models", "fits summary status checks cautions notes"),
        study.tables_of("operating_models", "fits parameters biomass objective cpue recruitment"),
        study.tables_of("operating_models", "notes"),
        study.tables_of("mse", "performance courses notes"),
        study.tables_of("closed_loop", "performance refits"),
        study.tables_of("readiness", "notes"),
        study.tables_of("regional", "fits effects hindcast parameters stocks catch lengths tags"),
        study.tables_of("regional", "pooled optimum scenarios notes"),
        study.tables_of("replay", "figures notes"),
        study.tables_of("comparison", "figures beside truth"),
        study.tables_of("self_test", "summary"),
        study.tables_of("sensitivities", "summary parameters biomass"),
        study.tables_of("uncertainty", "methods notes"),
        study.tables_of("risk", "intervals shares decision notes"),
        study.tables_of("disclosure", "periods annual monthly revised ledger withheld notes"),
        study.tables_of("low_data", "partial refits thresholds points lines season catch_levels"),
        study.tables_of("low_data", "notes"),
        study.tables_of("data_report", "periods annual indices season months cells map outlines"),
        study.tables_of("data_report", "coverage set_aside notes"),
        study.outside_tables("render_report"),
        study.trigger("render_report"),
    output:
        report(
            "results/{fishery}/report/report.html",
            caption="../captions/report.rst",
            category="{fishery}",
            labels={"result": "Assessment report (HTML)"},
        ),
        report(
            "results/{fishery}/report/report.pdf",
            caption="../captions/report.rst",
            category="{fishery}",
            labels={"result": "Assessment report (PDF)"},
        ),
        report(
            "results/{fishery}/report/report.docx",
            caption="../captions/report.rst",
            category="{fishery}",
            labels={"result": "Assessment report (Word)"},
        ),
    log:
        log_of("render_report"),
    threads: 2
    params:
        provenance=study.provenance("render_report"),
    script:
        "../../scripts/launch.py"
