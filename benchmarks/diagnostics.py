"""The diagnostics' refits beside one fit. Each compiles the model for itself."""

from collections.abc import Iterator
from pathlib import Path

from examples import read, stored
from harness import Bench, Row, Timed, apart, beside, timed

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.study import load_fishery
from prawnstock.review.diagnostics.diagnosis import diagnose
from prawnstock.stocks.production.fitting import assess
from prawnstock.stocks.production.subject import ProductionSubject


def cold(folder: Path, jitters: int | None) -> Timed:
    """The diagnostics with so many jitters, or else the fit."""
    fishery = load_fishery("jbg_redleg", BUNDLED)
    index, periods = read(folder, "cpue/index"), read(folder, "sufficiency/periods")
    data = index, periods, fishery.biology, fishery.assessment
    if jitters is None:
        return timed(lambda: assess(*data))
    settings = fishery.diagnostics.model_copy(update={"jitters": jitters})
    run = timed(lambda: diagnose(ProductionSubject(*data), settings))
    if (run.answer["checks"]["outcome"] == "not_run").any():
        raise RuntimeError("A check was not run.")
    return run


def beside_one_fit(bench: Bench) -> Iterator[Row]:
    folder = stored("jbg_redleg", bench)
    checks, fit = (apart(cold, folder, jitters) for jitters in (bench.size(50, 5), None))
    yield beside("diagnostics", "one cold fit", checks, fit)
