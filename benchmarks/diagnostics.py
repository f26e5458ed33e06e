"""The diagnostics' refits beside one cold fit: python benchmarks/diagnostics.py."""

import time

from ingestion import apart

from prawnstock.assessment import assess
from prawnstock.assessment.subject import ProductionSubject
from prawnstock.diagnostics import diagnose
from prawnstock.layout import BUNDLED
from prawnstock.pipeline import calculate
from prawnstock.study import load_fishery


def cold_seconds(task: str) -> float:
    """In a fresh process, so each task compiles the model for itself."""
    fishery = load_fishery("jbg_redleg", BUNDLED)
    tables = calculate(fishery, BUNDLED, ["ingest", "sufficiency", "split", "power", "cpue"])
    data = tables["cpue/index"], tables["sufficiency/periods"], fishery.biology, fishery.assessment
    started = time.perf_counter()
    if task == "fit":
        assess(*data)
    elif (
        diagnose(ProductionSubject(*data), fishery.diagnostics)["checks"]["outcome"] == "not_run"
    ).any():
        raise SystemExit("A check was not run.")
    return time.perf_counter() - started


if __name__ == "__main__":
    fit, checks = (apart(cold_seconds, task) for task in ("fit", "diagnostics"))
    print(
        f"One cold fit {fit:.1f} s; 50 jitters, 5 peels and 3 profiles, also cold, {checks:.1f} "
        f"s ({checks / fit:.1f} ×)"
    )
