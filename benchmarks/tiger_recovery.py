"""How well the tiger prawn advice recovers a truth that follows its stock-recruit curves."""

import argparse
import sys

import pandas as pd

from prawnstock.engine.layout import BUNDLED
from prawnstock.errors import FitError

sys.path.append(str(BUNDLED / "tests"))
from support.tiger_recovery import recover, summary


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", type=int, default=100)
    parser.add_argument("--draws", type=int, default=100)
    parser.add_argument("--steepness", type=float, default=2.4, help="α times spawners a recruit")
    parser.add_argument("--rho", type=float, default=0.4)
    parser.add_argument("--rows", help="a CSV file for each set's figures")
    given, found = parser.parse_args(), []
    for seed in range(given.sets):
        try:
            found.append(recover(seed, given.draws, given.steepness, given.rho))
        except FitError as error:
            print(f"Set {seed} gave no advice: {error}", flush=True)
    rows = pd.concat(found)
    if given.rows:
        rows.to_csv(given.rows, index=False)
    tae = rows[rows["quantity"] == "tae"]
    print(summary(rows).round(3).to_string())
    print(
        f"{len(found)} sets. The true TAE has a median of {tae['truth'].median():,.0f} days, and "
        f"its estimate is out by a median of {(tae['value'] - tae['truth']).abs().median():,.0f}."
    )


if __name__ == "__main__":
    main()
