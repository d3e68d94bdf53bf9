"""Run the benchmarks: python -m tests.benchmarks [GROUP ...]

The groups are speed, arrays, scale, quality, study, response, uniqueness and sparse.
Prints a Markdown table for each group, and exits with 1 if a target was missed.
"""

import importlib
import sys
import warnings

GROUPS = ("speed", "arrays", "scale", "quality", "study", "response", "uniqueness", "sparse")


def main(names):
    if not set(names) <= set(GROUPS):
        sys.exit(__doc__)
    warnings.simplefilter("ignore")
    missed = False
    for name in names or GROUPS:
        print(f"\n| {name} | measured | target | |\n|---|---|---|---|")
        for row in importlib.import_module(f"tests.benchmarks.{name}").rows():
            verdict = "met" if row.met else "**missed**"
            print(f"| {row.work} | {row.measured} | {row.target} | {verdict} |", flush=True)
            missed |= not row.met
    sys.exit(int(missed))


if __name__ == "__main__":
    main(sys.argv[1:])
