from prawnstock.engine.layout import OUTDATED, SET_ASIDE, STORE
from prawnstock.engine.stages import STEPS

FOLDERS = [STORE.name, OUTDATED.name, *(step.folder for step in STEPS.values())]


# It has no command, so that Snakemake does not empty the folder when the rule is forced.
rule keep_folder:
    """Own a folder with copies of results, so that --delete-all-output deletes it."""
    output:
        touch(directory("results/{fishery}/{folder}")),
    wildcard_constraints:
        folder="|".join(name.replace(".", r"\.") for name in FOLDERS),
    localrule: True


# The work is done in onstart, which Snakemake calls only if it has a job to run.
rule set_aside_dropped:
    """Move the results of a section that was removed to outdated/."""
    input:
        study.always_new(),
    output:
        touch("results/{fishery}/" + SET_ASIDE.name),
    localrule: True
