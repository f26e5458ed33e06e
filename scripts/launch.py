"""What Snakemake starts for every rule. It runs the script that has the rule's name, if need be."""

from prawnstock.workflow.launch import launch

launch(globals()["snakemake"])
