"""Each estimator on data simulated from the fit of jbg_redleg.

python benchmarks/estimators.py [CASE ...] [--replicates N]
"""

import argparse

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.study import load_fishery

# This multiple brings the fit's q to the example's true one, the published 2.4e-4.
TRUE_SIZE = 1.44
CASES = {
    "steady": {"recruitment_sigma": 0.4, "stock_multiple": TRUE_SIZE},
    "variable": {"recruitment_sigma": 0.8, "stock_multiple": TRUE_SIZE},
    "larger": {"recruitment_sigma": 0.4, "stock_multiple": 3 * TRUE_SIZE},
    "following": {"recruitment_sigma": 0.4, "stock_multiple": TRUE_SIZE, "effort_response": 1},
    "heavy_steady": {"recruitment_sigma": 0.4},
    "heavy_variable": {"recruitment_sigma": 0.8},
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--replicates", type=int, default=200)
    given = parser.parse_args()
    if unknown := set(given.cases) - set(CASES):
        parser.error(f"there is no case {unknown.pop()}")
    fishery = load_fishery("jbg_redleg", BUNDLED)
    tables = calculate(fishery, BUNDLED)
    for name in given.cases or CASES:
        test = {"self_test": CASES[name] | {"replicates": given.replicates}}
        own = Fishery.model_validate(fishery.plain() | test)
        summary = calculate(own, BUNDLED, ["self_test"], dict(tables))["self_test/summary"]
        print(name, summary.round(3).to_string(index=False), sep="\n", flush=True)


if __name__ == "__main__":
    main()
