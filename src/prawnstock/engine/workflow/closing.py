"""What a finished run tells its user."""

from pathlib import Path
from typing import Any

from prawnstock.engine.remarks import remarks_on
from prawnstock.engine.stages import CALCULATION, REPORT
from prawnstock.engine.tracking.basis import Basis
from prawnstock.engine.wording import counted


def closing_words(basis: Basis) -> list[str]:
    """The advice, and where the report is. A run for some other target may leave either stale."""
    stale = set(basis.steps) - set(basis.fresh_steps())
    lines = [f"{basis.name}{' (SIMULATED DATA)' if basis.fishery.simulated else ''}"]
    lines += [f"  {remark}" for remark in remarks_on(basis.name, basis.fishery, basis.study)]
    if stale.intersection(CALCULATION):
        return [*lines, "  Its results are not up to date. Run snakemake --cores 8 all."]
    if basis.fishery.advises:
        lines += [f"  {line}" for line in _advice(basis.folder / "advice")]
    if REPORT in basis.steps and not stale:
        report = basis.folder / REPORT.folder / REPORT.goal
        return [*lines, f"  Read the report, with its cautions: {report} (also .pdf and .docx)"]
    return [*lines, f"  Tables: {basis.folder}"]


def _advice(folder: Path) -> list[str]:
    (decision,) = _rows(folder / "decision.parquet")
    year = decision["advice_year"]
    found = {row["quantity"]: row["value"] for row in _rows(folder / "summary.parquet")}
    if decision["status"] == "closed":
        headline = f"The fishery should be closed in {year}."
    elif "tae" in found:
        headline = f"Total Allowable Effort for {year}: {counted(round(found['tae']), 'boat day')}."
    elif "tac" in found:
        headline = f"Total Allowable Catch for {year}: {found['tac']:,.0f} t."
    else:
        headline = f"There is no new Total Allowable Effort for {year}."
    return [headline, decision["reason"]]


def _rows(path: Path) -> list[dict[str, Any]]:
    from pyarrow.parquet import ParquetFile  # not at start-up, and without pandas

    with ParquetFile(path) as file:
        return file.read().to_pylist()
