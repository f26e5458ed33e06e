"""Stages, settings, artifacts and the glue to Snakemake, which know no method."""
