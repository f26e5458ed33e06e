"""What Snakemake starts for every rule. It runs the script that has the rule's name, if need be."""

from prawnstock.handover import DIED, hand_over

job = globals()["snakemake"]
status = hand_over(job)
if status in (None, DIED):
    from prawnstock.workflow.launch import launch

    status = launch(job, died=status == DIED)
raise SystemExit(status)
