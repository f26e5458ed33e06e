rule withhold_small_cells:
    """Prepare the catch and effort that the report may show."""
    input:
        tables("cpue/index", "sufficiency/periods", "ledger/catch"),
        study.tables_if("inputs.logbook", "split/catch"),
        study.given("catch", "annual_catch"),
        study.trigger("withhold_small_cells"),
    output:
        tables(
            "disclosure/periods",
            "disclosure/annual",
            "disclosure/monthly",
            "disclosure/ledger",
            "disclosure/withheld",
        ),
    log:
        log_of("withhold_small_cells"),
    params:
        provenance=study.provenance("withhold_small_cells", "confidentiality"),
    script:
        "../../scripts/launch.py"


rule render_report:
    """Fill in the Quarto source, and render it in each format."""
    input:
        stage("ingest", "files notes gear_coverage"),
        study.tables_of("reconcile", "landings positions notes"),
        study.tables_of("sufficiency", "notes"),
        study.tables_of("split", "fit notes"),
        study.tables_of("split_review", "models terms maps trend notes"),
        study.tables_of("power", "series coefficients notes"),
        study.tables_of("power_review", "terms steps influence levels distribution contributions"),
        study.tables_of("power_review", "residuals series filling notes"),
        study.tables_of("indices", "models series creep notes"),
        study.tables_of("assessment", "fit parameters trajectory derived observations notes"),
        study.tables_of("advice", "decision summary series history triggers notes"),
        study.tables_of("yields", "pairs curves points effort depletion regression notes"),
        study.tables_of("tally", "weeks notes"),
        study.tables_of("sizes", "catch surveys lengths selectivity pairs ricker"),
        study.tables_of("schaefer", "fit parameters biomass draws priors notes"),
        study.tables_of("optimum", "value effort profit stocks points notes"),
        study.tables_of("thresholds", "scenarios effort break_even"),
        study.tables_if("size_structured", "assessment/objective"),
        study.tables_of("diagnostics", "checks correlations residuals runs jitters profiles"),
        study.tables_of("diagnostics", "peels retrospective hindcast depletion notes"),
        study.tables_of("sensitivities", "summary parameters biomass"),
        study.tables_of("uncertainty", "methods notes"),
        study.tables_of("risk", "intervals shares decision notes"),
        study.tables_of("self_test", "summary"),
        study.tables_of("low_data", "partial refits thresholds notes"),
        study.tables_of("indicators", "environment months trigger season_rule"),
        study.tables_of("indicators", "grades early_grade early_grade_fit"),
        study.tables_of("operating_models", "fits parameters biomass notes"),
        study.tables_of("mse", "performance courses notes"),
        study.tables_of("closed_loop", "performance refits"),
        study.tables_of("disclosure", "periods annual monthly ledger withheld"),
        study.tables_of("comparison", "figures"),
        study.tables_of("history", "findings"),
        study.tables_of("bridge", "steps"),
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
    params:
        provenance=study.provenance(
            "render_report",
            "title",
            "species",
            "calendar",
            "sufficiency",
            "reconcile",
            "ingest.cell_degrees",
            "split",
            "split_review",
            "power",
            "power_review",
            "indices",
            "cpue",
            "biology",
            "assessment",
            "advice",
            "low_data",
            "indicators",
            "mse",
            "delay_difference",
            "triggers",
            "size_structured",
            "biomass_dynamics",
            "bio_economics",
            "comparison",
            "confidentiality",
            "report",
        ),
    script:
        "../../scripts/launch.py"
