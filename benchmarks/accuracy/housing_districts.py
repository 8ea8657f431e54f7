"""The dwelling types' persons and ages, held against real districts and other planners' models."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pandas as pd

from benchmarks.accuracy import housing_fit
from benchmarks.measuring import DATA
from scbproj.features.housing.dwelling_types import DwellingType, default_types, modelled_types
from scbproj.model.axes import Array

RULES = {"modelled": modelled_types("en"), "measured": default_types("en")}
FEWEST_DWELLINGS = 200
"""An area that added fewer is left out, since its older buildings decide its growth."""
AGE_LIMITS = (0, 6, 16, 19, 25, 45, 65, 80)
"""Where the age groups start that our types and Stockholm's projection have in common."""
HELSINKI = ("detached", "other_house", "flats_spacious", "flats_small", "student", "senior")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    yield ""
    for row in (header, ["---"] * len(header), *rows):
        yield f"| {' | '.join(map(str, row))} |"


def report() -> Iterator[str]:
    yield f"## Districts that added {FEWEST_DWELLINGS} dwellings or more"
    rows = [
        [name, rule, len(errors), f"{np.median(np.abs(errors)):.2f}", f"{np.median(errors):+.2f}"]
        for rule, types in RULES.items()
        for name, errors in (regso_errors(types) | linkoping_errors(types)).items()
    ]
    header = ["areas", "types", "number", "median error, persons a dwelling", "bias"]
    yield from table(header, sorted(rows))
    yield ""
    yield "## Ages in new dwellings, per cent. All of these are models, and none a measurement"
    shares = [[name, *(f"{100 * s:.0f}" for s in own)] for name, own in age_shares().items()]
    yield from table(["from the age of", *map(str, AGE_LIMITS)], shares)


def regso_errors(types: Sequence[DwellingType]) -> dict[str, Array]:
    """The rule's growth less the real one, for each dwelling added.

    The second set are the areas whose building came nearly all in the last year.
    """
    areas = housing_fit.districts()
    added = areas.added.sum(axis=(1, 2))
    held = sum(
        areas.added[..., at] @ _persons(kind, np.array([2, 1, 0]))
        for at, kind in enumerate(types[:2])
    )
    grew = added >= FEWEST_DWELLINGS
    errors = (held - areas.growth.sum(axis=1))[grew] / added[grew]
    just_built = areas.added[grew, -1].sum(axis=-1) >= 0.8 * added[grew]
    return {"RegSO, 2021–2023": errors, "RegSO, mostly in 2023": errors[just_built]}


def linkoping_errors(types: Sequence[DwellingType]) -> dict[str, Array]:
    """The same for Linköping's districts in 2015–2025, with households standing for dwellings.

    What a district built counts as houses if its households had 2.4 persons or more at the start.
    Those of its older dwellings are taken to have shrunk like the municipality's.
    """
    rows = pd.read_csv(DATA / "housing/linkoping_subarea_totals.csv.gz").query(
        "level == 'district'"
    )
    population, size = (
        rows.pivot(index="area", columns="year", values=name).loc[:, 2014:]
        for name in ("population", "household_size")
    )
    population, size = population[size.notna().all(axis=1)], size.dropna()
    households = population / size
    added = households.diff(axis=1).iloc[:, 1:]
    still = added.sum(axis=1).abs() <= 0.05 * households[2014]
    shrinking = size[2025][still] @ households[2014][still] / population[2014][still].sum()
    growth = population[2025] - shrinking * population[2014]
    house, flat = (
        added @ _persons(kind, 2025 - added.columns.to_numpy(), True) for kind in types[:2]
    )
    errors = (np.where(size[2014] >= 2.4, house, flat) - growth) / added.sum(axis=1)
    return {"Linköping, 2015–2025": errors[added.sum(axis=1) >= FEWEST_DWELLINGS].to_numpy()}


def _persons(kind: DwellingType, building_ages: Array, is_filled: bool = False) -> Array:
    ages, persons = zip(*((one.building_age, one.persons) for one in kind.occupancies), strict=True)
    filled = np.where(is_filled | (building_ages > 0), 1.0, kind.first_year_share)
    return np.asarray(filled * np.interp(building_ages, ages, persons))


def age_shares() -> dict[str, Array]:
    """The residents of new dwellings, by the groups of `AGE_LIMITS`."""

    def grouped(first_ages: Iterable[int], persons: Iterable[float]) -> Array:
        groups = np.digitize(list(first_ages), AGE_LIMITS) - 1
        sums = np.bincount(groups, list(persons), len(AGE_LIMITS))
        return np.asarray(sums / sums.sum())

    shares = {
        f"ours: {kind.name}": grouped(
            (group.first for group, _ in kind.profile), (share for _, share in kind.profile)
        )
        for kind in RULES["measured"]
    }
    helsinki = pd.read_csv(DATA / "housing/helsinki_new_dwelling_ages.csv.gz", index_col="type")
    for name in HELSINKI:
        shares[f"Helsinki: {name}"] = grouped(helsinki.age[name], helsinki.share[name])
    path = DATA / "housing/stockholm_P2025_projection.csv.gz"
    rows = pd.read_csv(path, sep=";", decimal=",", encoding="latin-1")
    new = rows.query("Område == '0 - Hela staden' & Bebyggelsetyp == 'nybyggnation' & År == 2025")
    first_ages = new["Åldersgrupp"].str.extract(r"(\d+)")[0].astype(int)
    return shares | {"Stockholm: all built in 2025": grouped(first_ages, new["Summa"])}
