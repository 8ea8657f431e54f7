"""Sweden's 290 municipalities from their real populations of 2019, with modelled differences."""

import csv
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.inputs import country
from benchmarks.measuring import DATA, Row, at_most, quickest, scbproj, side_by_side
from scbproj.estimation import standards
from scbproj.features.regions.region_data import Regions, Schedule
from scbproj.features.regions.regional_projection import project_regions
from scbproj.features.regions.regional_start import split_like_parent
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import SEXES, Array
from scbproj.model.engine import project
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets

POPULATIONS = DATA / "sweden" / "municipal_population_2019.csv"
AGES = tuple(range(101))


def rows(folder: Path, rounds: int) -> Iterator[Row]:
    if not POPULATIONS.is_file():
        yield Row("290 municipalities", "", "", None, "needs the real data")
        return
    populations = _populations()
    every, tenth = (_split(dict([*populations.items()][::step])) for step in (1, 10))
    runs = [partial(project_regions, whole, project(whole)) for whole in (every, tenth)]
    many, few = side_by_side(*runs, rounds=3 * rounds)
    yield at_most("290 municipalities, 50 years: engine", many, 1, " s")
    detail = f"{many:.3g} s, {few:.3g} s"
    yield at_most("290 municipalities against 29: engine", many / few, 20, "", detail)

    commands = []
    for name, whole in (("every", every), ("tenth", tenth)):
        write_pages(folder / f"{name}.xlsx", assumption_sheets(whole, "sv"), "sv")
        commands.append(partial(scbproj, "run", folder / f"{name}.xlsx", "--force"))
    large, small = quickest(*commands, rounds=rounds)
    yield at_most("290 municipalities, workbook to workbook: time", large.seconds, 30, " s")
    yield at_most("290 municipalities, workbook to workbook: memory", large.megabytes, 1500, " MB")
    detail = f"{large.seconds:.3g} s, {small.seconds:.3g} s"
    slower = large.seconds / small.seconds
    yield at_most("290 municipalities against 29: workbook to workbook", slower, 20, "", detail)


def _populations() -> dict[str, Array]:
    """Each municipality's `(1, sex, age)`."""
    persons: dict[str, Array] = {}
    with POPULATIONS.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            own = persons.setdefault(row["region"], np.zeros((1, 2, len(AGES))))
            own[0, SEXES.index(row["sex"]), int(row["age"])] = float(row["value"])
    return persons


def _split(populations: dict[str, Array]) -> Assumptions:
    """Two origins to age 105, held to the whole, with moves by sex and single age."""
    whole, start = country(50), np.stack([*populations.values()])
    random = np.random.default_rng(1)

    def varied(*shape: int) -> Array:
        return random.uniform(0.8, 1.25, (1, len(start), 1, *shape))

    def shares() -> Schedule:
        weights = (start + 1) * varied(2, len(AGES))
        return Schedule(weights / weights.sum(axis=1, keepdims=True), AGES)

    regions = Regions(
        codes=tuple(populations),
        start=start,
        start_ages=AGES,
        levels={name: Schedule(varied(1, 1)) for name in ("fertility", "death_risk")},
        internal_risk=Schedule(4 * standards.migration(len(AGES)) * varied(2, len(AGES)), AGES),
        pool_shares=shares(),
        immigrant_shares=shares(),
    )
    parts = split_like_parent(start, AGES, whole.start)
    share = start.sum() / whole.start.sum()
    whole = replace(whole, start=parts.sum(axis=0), immigrants=share * whole.immigrants)
    return replace(whole, regions=regions)
