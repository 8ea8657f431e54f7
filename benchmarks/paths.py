"""Simulated paths: of a country over 50 years, and of a municipality with its sub-areas."""

from collections.abc import Iterator
from dataclasses import replace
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
from scbproj.features.uncertainty.variation import Uncertainty
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets
from tests.cases import random_assumptions
from tests.regions.making import random_regions

YEARS, FEW, MANY = 50, 1000, 10_000
SUB_AREAS, MUNICIPAL_YEARS = 50, 25


def rows(folder: Path, rounds: int) -> Iterator[Row]:
    yield from _country(folder, rounds)
    yield from _municipality(folder, rounds)


def _country(folder: Path, rounds: int) -> Iterator[Row]:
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


def _municipality(folder: Path, rounds: int) -> Iterator[Row]:
    """Of about 100,000 persons, by sex and age to 100+."""
    town = random_assumptions(
        1, origins=1, open_age=100, years=MUNICIPAL_YEARS, cohort=600, domestic=True
    )
    measures = Measures.reported(None, town.open_age)
    each = (replace(town, uncertainty=Uncertainty(chance=chance)) for chance in (True, False))
    drawn, plain = side_by_side(
        *(partial(intervals, one, measures, FEW) for one in each), rounds=rounds
    )
    detail = f"{drawn:.2f} s, {plain:.2f} s"
    yield at_most("paths with chance in events, against without", drawn / plain, 3, "", detail)

    split = replace(town, regions=random_regions(town, 1, SUB_AREAS, differing=True))
    write_pages(folder / "sub-areas.xlsx", assumption_sheets(split, "sv"), "sv")
    words = ("run", folder / "sub-areas.xlsx", "--simulations", FEW, "--force")
    whole = scbproj(*words, "-o", folder / "results.xlsx")
    work = f"`run --simulations {FEW}`, {SUB_AREAS} sub-areas over {MUNICIPAL_YEARS} years"
    yield at_most(f"{work}: time", whole.seconds, 30, " s")
    yield at_most(f"{work}: memory", whole.megabytes, 500, " MB")
