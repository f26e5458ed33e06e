from prawnstock.tracking.basis import CALCULATION_KEYS
from prawnstock.workflow import Study, log_of, part_of, stage, tables


configfile: "config/config.yaml"


report: "workflow/captions/workflow.rst"


study = Study(config, workflow)


wildcard_constraints:
    fishery="|".join(study.fisheries),
    part=r"\d+",
    parts=r"\d+",


# A cluster's nodes may differ in having Quarto, so the machine that judges the report renders it.
localrules:
    render_report,


rule all:
    default_target: True
    input:
        study.goals(),


rule closed_loop:
    """Everything, and the strategy evaluation with the assessment in the loop."""
    input:
        study.goals_with_closed_loop,


include: "workflow/rules/ingest.smk"
include: "workflow/rules/sufficiency.smk"
include: "workflow/rules/split.smk"
include: "workflow/rules/power.smk"
include: "workflow/rules/cpue.smk"
include: "workflow/rules/assessment.smk"
include: "workflow/rules/sizes.smk"
include: "workflow/rules/banana.smk"
include: "workflow/rules/surveys.smk"
include: "workflow/rules/growth.smk"
include: "workflow/rules/regional.smk"
include: "workflow/rules/environment.smk"
include: "workflow/rules/advice.smk"
include: "workflow/rules/scrutiny.smk"
include: "workflow/rules/mse.smk"
include: "workflow/rules/cycle.smk"
include: "workflow/rules/report.smk"


onstart:
    study.tidy()
    study.set_aside_advice()
    study.warm_up()


onsuccess:
    study.put_back_advice()
    study.print_results()


onerror:
    study.withdraw_stale_advice()
    study.print_failures()
