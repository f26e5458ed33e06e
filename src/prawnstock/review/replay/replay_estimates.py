"""Reads the index, and the results that give the advice; writes replay/."""

import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.harvest.hockey_stick import production_advice
from prawnstock.review.comparison import figures_of
from prawnstock.stocks.production import production_tables

RESULTS = ("advice/summary", "advice/series", "assessment/derived", "assessment/parameters")


def build(job: Job) -> Tables:
    given, notes = job.setting("replay"), Notes()
    own, other = ("replay", "fit") if given.leads else ("fit", "replay")
    frames = [figures_of(*map(job.read, RESULTS)).assign(basis=own)]
    tables = production_tables(job, None if given.leads else given)
    if tables["fit"]["status"].item() == "failed":
        notes.note(f"The {other} gives no figures. {tables['fit']['reason'].item()}")
    else:
        advice = production_advice(job, tables)
        results = advice["summary"], advice["series"], tables["derived"], tables["parameters"]
        frames.append(figures_of(*results).assign(basis=other))
        for caution in tables["notes"].query("level == 'caution'")["message"]:
            notes.note(caution)
    return whole_stage("replay", figures=pd.concat(frames), notes=notes.table())
