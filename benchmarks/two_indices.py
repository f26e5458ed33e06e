"""How well each model recovers a stock that has two indices: python benchmarks/two_indices.py [N].

The stocks are those of the tests, which share no code with the models.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.every_model import recovery

CASES = (
    ("assessment", {}),
    ("delay_difference", {}),
    ("biomass_dynamics", {"method": "laplace"}),
    ("biomass_dynamics", {"method": "mcmc"}),
)

if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if len(sys.argv) > 1 else 100)
    for section, options in CASES:
        ratio, coverage, failed = recovery(section, seeds, **options)
        print(
            f"{' '.join([section, *options.values()])}: median status over its truth {ratio:.3f}, "
            f"coverage {coverage:.0%}, {failed} of {len(seeds)} failed",
            flush=True,
        )
