"""Run a suite of benchmarks, or some of its cases. docs/benchmarks.md describes them."""

import argparse
import importlib
import sys
import tempfile
import time
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from harness import Bench, Peer, Row, on_cores

MGCV = Peer(
    "mgcv",
    "apt-get install r-cran-mgcv libopenblas0-pthread",
    (("Rscript", "-e", "find.package('mgcv')"),),
)
TMB = Peer(
    "TMB",
    "apt-get install r-cran-tmb g++ make",
    (("Rscript", "-e", "find.package('TMB')"), ("g++", "--version"), ("make", "--version")),
)
JAGS = Peer("JAGS", "apt-get install jags", (("jags",),))
C = Peer("C", "apt-get install gcc", (("cc", "--version"),))


class Case(NamedTuple):
    """`function` is `module.name`. It takes a Bench, and yields rows."""

    function: str
    peer: Peer = Peer("")
    cores: int = 1
    by_default: bool = True


SUITES = {
    "peers": {
        "ingest": Case("ingestion.beside_pyarrow", Peer("pyarrow"), cores=2),
        "split": Case("split.beside_mgcv", MGCV),
        "glm": Case("glm.beside_statsmodels", Peer("statsmodels")),
        "standardise": Case("standardisation.at_scale"),
        "diagnostics": Case("diagnostics.beside_one_fit"),
        "projection": Case("mse.beside_c", C),
        "replicates": Case("mse.at_scale"),
        "gradient": Case("sizes.beside_tmb", TMB),
        "sampling": Case("schaefer.beside_jags", JAGS),
    },
    "stages": {
        "default": Case("workflow.default_run", cores=2),
        "scale": Case("stages.at_two_sizes", cores=2),
        "tiger": Case("workflow.tiger_run", cores=2, by_default=False),
        "long": Case("workflow.long_run", cores=2, by_default=False),
    },
}
SUMMARIES = {"peers": "summary.parquet", "stages": "runs.parquet"}


def rows_of(name: str, case: Case, bench: Bench) -> Iterator[Row]:
    """One case's failure does not stop the others."""
    if not case.peer.is_installed():
        yield Row(name, case.peer.name, outcome="skipped", remark=case.peer.install)
        return
    module, function = case.function.split(".")
    try:
        with on_cores(case.cores):
            yield from getattr(importlib.import_module(module), function)(bench)
    except Exception as error:
        traceback.print_exc()
        yield Row(name, case.peer.name, outcome="failed", remark=str(error) or repr(error))


def run(cases: dict[str, Case], bench: Bench, summary: Path) -> bool:
    """Write the summary, and return whether no case failed or disagreed."""
    import pandas as pd

    summary.parent.mkdir(parents=True, exist_ok=True)
    summary.unlink(missing_ok=True)
    rows = []
    for name, case in cases.items():
        started = time.perf_counter()
        for row in rows_of(name, case, bench):
            rows.append(row)
            print(f"{row.case}: {row.outcome}. {row.remark}", flush=True)
        print(f"({name} took {time.perf_counter() - started:.0f} s)", flush=True)
    table = pd.DataFrame(rows, columns=Row._fields)
    table.assign(quick=bench.quick).to_parquet(summary, index=False)
    shown = table.drop(columns="remark")
    print(f"\n{shown.to_string(index=False, na_rep='', float_format='{:.4g}'.format)}")
    print(f"\nWrote {summary}." + " Its sizes are reduced: do not quote it." * bench.quick)
    return not table["outcome"].isin(["disagreed", "failed"]).any()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("cases", nargs="*")
    parser.add_argument("--data", type=Path, help="the folder that has gulf_tiger_samples.csv")
    parser.add_argument("--quick", action="store_true", help="small sizes, to try the cases out")
    parser.add_argument("--results", type=Path, default=Path("results/benchmarks"))
    given = parser.parse_args()
    suite = SUITES[given.suite]
    if unknown := [name for name in given.cases if name not in suite]:
        parser.error(f'there is no case "{unknown[0]}". Choose among: {" ".join(suite)}')
    if given.data and not (given.data / "gulf_tiger_samples.csv").is_file():
        parser.error(f"{given.data} has no gulf_tiger_samples.csv")
    names = given.cases or [name for name, case in suite.items() if case.by_default]
    with tempfile.TemporaryDirectory() as scratch:
        data = given.data and given.data.resolve()
        bench = Bench(Path(scratch), given.results, data, given.quick)
        cases = {name: suite[name] for name in names}
        if not run(cases, bench, given.results / SUMMARIES[given.suite]):
            sys.exit("A case failed, or its two answers disagree.")


if __name__ == "__main__":
    main()
