"""The glue to Snakemake. It is loaded on every run, so it imports nothing heavy."""
