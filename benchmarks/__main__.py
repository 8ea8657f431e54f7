"""Measure every part, or those named, and print each row beside its target.

`python -m benchmarks accuracy` scores the forecasts instead, and has flags of its own.
"""

import argparse
import compileall
import os
import platform
import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.measuring import ROOT, Row

PARTS = ("commands", "engine", "maps", "page", "paths", "regions")
"""Modules of this package, each with `rows(folder, rounds)`."""
_VERDICTS = {True: "met", False: "MISSED", None: "not measured"}


def main() -> int:
    """Exit 3 if a target is missed."""
    if sys.argv[1:2] == ["accuracy"]:
        return int(import_module("benchmarks.accuracy.command").main(sys.argv[2:]))
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}")
    parser.add_argument("--rounds", type=int, default=3, help="the best of how many (default: 3)")
    arguments = parser.parse_args()
    if set(arguments.parts) - set(PARTS) or arguments.rounds < 1:
        parser.error(f"the parts are {', '.join(PARTS)}, and the rounds at least 1")

    compileall.compile_dir(ROOT / "scbproj", quiet=1)  # as pip does when it installs
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores,", end=" ")
    print(f"Python {platform.python_version()}, numpy {np.__version__}\n")
    print("| work | measured | target | | from |\n|---|---|---|---|---|")
    missed = False
    for part in arguments.parts or PARTS:
        with TemporaryDirectory() as folder:
            for row in import_module(f"benchmarks.{part}").rows(Path(folder), arguments.rounds):
                print(_line(row), flush=True)
                missed |= row.met is False
    return 3 if missed else 0


def _line(row: Row) -> str:
    return f"| {row.work} | {row.measured} | {row.target} | {_VERDICTS[row.met]} | {row.detail} |"


if __name__ == "__main__":
    sys.exit(main())
