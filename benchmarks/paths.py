"""Simulated paths over 50 years, without chance in events."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import inputs
from benchmarks.measuring import (
    MEGABYTE,
    Row,
    at_most,
    growth,
    peak_megabytes,
    quickest,
    scbproj,
    side_by_side,
)
from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.prediction_intervals import intervals

YEARS, FEW, MANY = 50, 1000, 10_000


def rows(folder: Path, rounds: int) -> Iterator[Row]:
    assumptions = inputs.country(YEARS)
    measures = Measures.reported(assumptions.age_groups, assumptions.open_age)

    runs = [partial(intervals, assumptions, measures, count) for count in (FEW, MANY)]
    seconds = side_by_side(*runs, rounds=rounds)
    megabytes = [*map(peak_megabytes, runs)]
    yield from growth("10,000 paths against 1,000", seconds, megabytes)
    added = (megabytes[1] - megabytes[0]) * MEGABYTE / (MANY - FEW)
    totals = np.empty((YEARS + 1, len(measures.all))).nbytes
    sizes = f"{added:.0f} bytes, {totals} bytes"
    yield at_most("memory for one more path, against its totals", added / totals, 1.1, "", sizes)

    words = ("run", inputs.workbook(folder, YEARS), "--simulations", MANY, "--force")
    [whole] = quickest(partial(scbproj, *words, "-o", folder / "results.xlsx"), rounds=rounds)
    yield at_most("`run --simulations 10000`: time", whole.seconds, 10, " s")
    yield at_most("`run --simulations 10000`: memory", whole.megabytes, 500, " MB")
