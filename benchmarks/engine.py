"""The recursion alone, with every year and flow kept."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.inputs import country
from benchmarks.measuring import Row, at_least, growth, peak_megabytes, side_by_side
from scbproj.model.engine import project
from tests import plain_loop


def rows(folder: Path, rounds: int) -> Iterator[Row]:
    assumptions = country(50)
    loop = partial(plain_loop.project, *plain_loop.arguments(assumptions))
    theirs, ours = side_by_side(loop, partial(project, assumptions), rounds=10 * rounds, repeats=5)
    times = f"{1e3 * ours:.2f} ms, {1e3 * theirs:.1f} ms"
    yield at_least("engine, times faster than the plain loop", theirs / ours, 10, "", times)

    runs = [partial(project, country(years)) for years in (30, 300)]
    seconds = side_by_side(*runs, rounds=10 * rounds, repeats=5)
    yield from growth("engine, 300 years against 30", seconds, [*map(peak_megabytes, runs)])
