"""A small study's data report, as tables, words and figures, without the workflow."""

import json
from dataclasses import replace
from operator import attrgetter

import matplotlib.style
import pandas as pd

from prawnstock.engine.layout import BUNDLED, report_sources
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.stages import REPORT, steps_of, tables_read
from prawnstock.engine.study import load_fishery
from prawnstock.exhibits.style import STYLE
from prawnstock.report.document.fill import Filler
from prawnstock.report.document.registry import FIGURES
from prawnstock.report.document.screening import screened
from support.reports import results_from
from support.small_studies import write_study

STUDY = {"title": "A bay", "calendar": {"first_year": 2020}, "data_report": {}}
MAPPED = {"region": "BAY", "inputs": {"logbook": "log.csv", "regions": {"path": "bay.json"}}}


def bay_in(folder):
    """The region, from 14°S to 13°S and 128°E to 129°E."""
    ring = [[128, -14], [129, -14], [129, -13], [128, -13], [128, -14]]
    (folder / "bay.json").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))


def days(vessels, start, count, latitude=-13.2, longitude=128.2, catch_kg=100.0, **columns):
    """Each vessel, named by a letter, fishes so many days running at one place."""
    rows = pd.MultiIndex.from_product(
        [[f"BOAT{letter}" for letter in vessels], pd.date_range(start, periods=count)],
        names=["vessel", "date"],
    ).to_frame(index=False)
    own = {"latitude": latitude, "longitude": longitude, "hours": 10.0, "catch_kg": catch_kg}
    return rows.assign(**own | columns)


def described(folder, settings, **files):
    """What the report is given."""
    bay_in(folder)
    write_study(folder, STUDY | settings, **files)
    fishery = load_fishery("own", folder)
    steps = steps_of(fishery.plain())
    tables = calculate(fishery, folder, [step.folder for step in steps if not step.stored_only])
    shown = tables_read(REPORT.reads, fishery.plain(), steps)
    results = results_from({name: tables[name] for name in shown}, fishery)
    settings = {key: attrgetter(key)(fishery) for key in REPORT.settings}
    return screened(replace(results, settings=settings))[0]


def filled(results):
    """The report's words, and the names of its figures."""
    filler = Filler(results, report_sources(BUNDLED))
    return " ".join(filler.fill("report.qmd").replace("\\", "").split()), filler.figures


def drawn(name, results):
    with matplotlib.style.context(["default", STYLE]):
        return FIGURES[name](results)
