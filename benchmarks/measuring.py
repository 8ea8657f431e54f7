"""Clocks, memory gauges, and the rows that the benchmark prints."""

import os
import subprocess
import sys
import timeit
import tracemalloc
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("SCBPROJ_DATA") or ROOT.parent / "shared/data").resolve()
MEGABYTE = 1e6
_PRIMER = 16_000_000
"""Once so many bytes have been freed, glibc keeps memory between calls, whatever ran before."""


class Row(NamedTuple):
    work: str
    measured: str
    target: str
    met: bool | None
    """`None` where the work could not be measured."""
    detail: str = ""


def at_most(work: str, value: float, limit: float, unit: str, detail: str = "") -> Row:
    shown = f"{value:.0f}" if value >= 100 else f"{value:.3g}"
    return Row(
        work, f"{shown}{unit}", f"<= {round(limit, 3):g}{unit}", bool(value <= limit), detail
    )


def growth(work: str, seconds: Sequence[float], megabytes: Sequence[float]) -> Iterator[Row]:
    """From what some work takes, and what ten times as much takes."""
    for what, (few, many), unit in (("time", seconds, "s"), ("memory", megabytes, "MB")):
        yield at_most(f"{work}: {what}", many / few, 12, "", f"{many:.3g} {unit}, {few:.3g} {unit}")


def side_by_side(*works: Callable[[], object], rounds: int, repeats: int = 1) -> list[float]:
    """Each work's best time in seconds. They take turns, so that all meet the same machine."""
    bytes(_PRIMER)
    times = [
        [min(timeit.repeat(work, number=1, repeat=repeats)) for work in works]
        for _ in range(rounds)
    ]
    return [min(column) for column in zip(*times, strict=True)]


def peak_megabytes(work: Callable[[], object]) -> float:
    """The most memory that Python and numpy hold for the work at any one time."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / MEGABYTE
    finally:
        tracemalloc.stop()


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    errors: str


def python(*words: object, code: int = 0) -> Usage:
    """Run Python in a process of its own, which must end with this exit code."""
    launcher = [sys.executable, str(Path(__file__).with_name("launcher.py"))]
    command = [*launcher, sys.executable, *map(str, words)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    ended, seconds, peak = done.stdout.split()
    if int(ended) != code:
        raise RuntimeError(f"{words} ended with {ended}, not {code}:\n{done.stderr}")
    return Usage(float(seconds), int(peak) / MEGABYTE, done.stderr)


def scbproj(*words: object, code: int = 0) -> Usage:
    return python("-m", "scbproj", *words, code=code)


def quickest(*processes: Callable[[], Usage], rounds: int) -> list[Usage]:
    """Each process's quickest run. They take turns."""
    runs = [[process() for process in processes] for _ in range(rounds)]
    return [min(column) for column in zip(*runs, strict=True)]
