"""The recursion alone, with every year and flow kept."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.inputs import country
from benchmarks.measuring import Row, growth, peak_megabytes, side_by_side
from scbproj.model.engine import project


def rows(folder: Path, rounds: int) -> Iterator[Row]:
    runs = [partial(project, country(years)) for years in (30, 300)]
    seconds = side_by_side(*runs, rounds=10 * rounds, repeats=5)
    yield from growth("engine, 300 years against 30", seconds, [*map(peak_megabytes, runs)])
