"""Histories for the tests: real ones read straight from their files, and made ones."""

import csv
import gzip
import re

import numpy as np

from scbproj.model import engine
from scbproj.model.history import History, Observed
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.history_workbook import history_pages

SEX = {"men": 0, "women": 1}
COLUMNS = {"immigration": "immigrants", "emigration": "emigrants"}


def rows(path, only=None):
    """`only` is a pattern that a line must match."""
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as file:
        header = next(file)
        lines = filter(re.compile(only).search, file) if only else file
        return list(csv.DictReader([header, *lines]))


def observed(values, first_year, **fields):
    """From `(year, origin, sex, age)`."""
    fields.setdefault("ages", tuple(range(values.shape[-1])))
    years = tuple(range(first_year, first_year + len(values)))
    return Observed(values=np.array(values, dtype=float)[:, None], years=years, **fields)


def tabulated(records, column="value", **fields):
    years = sorted({int(row["year"]) for row in records})
    ages = sorted({int(row["age"]) for row in records})
    values = np.full((len(years), 1, 2, len(ages)), np.nan)
    for row in records:
        at = int(row["year"]) - years[0], 0, SEX[row["sex"]], int(row["age"]) - ages[0]
        values[at] = float(row[column])
    return observed(values, years[0], ages=tuple(ages), **fields)


def sweden(shared_data):
    records = rows(shared_data / "sweden/observed_components_2000_2024.csv")
    names = ("population", "births", "deaths", "immigration", "emigration")
    return History(measures={name: tabulated(records, COLUMNS.get(name, name)) for name in names})


def history_of(assumptions, **fields):
    """What an office would have counted, had the projection come true."""
    outcome = engine.project(assumptions)
    shares = np.array([assumptions.boys_share, 1 - assumptions.boys_share])
    events = outcome.arrays() | {"births": outcome.births * shares[:, None]}
    if outcome.net_migration is not None:
        del events["immigration"], events["emigration"]
    measures = {
        name: observed(values, assumptions.first_year - (name == "population"))
        for name, values in events.items()
        if name != "newborns"
    }
    return History(measures=measures, **fields)


def by_age(years, values, origins=1, sexes=2):
    """Counts to age 100 in each of the last `years`: 0, but for `{age or range: count}`."""
    counts = np.zeros((years, origins, sexes, 101))
    for ages, count in values.items():
        counts[..., ages] = np.reshape(count, (-1, 1, 1, *[1] * np.ndim(ages)))
    return counts


def until_2024(values, **fields):
    return observed(values, 2025 - len(values), **fields)


def flat(years=5, origins=1, *, persons=1000, **counts):
    """A history for hand calculations, with `persons` of each age, sex and origin in every year.

    Unless `counts` say otherwise, women aged 20-39 have a rate of 0.05, everybody has a death
    risk of 0.01, and nobody moves. `None` leaves a measure out.
    """
    usual = {
        "population": by_age(years + 1, {range(101): persons}, origins),
        "births": by_age(years, {range(20, 40): 0.05 * persons}, origins, sexes=1),
        "deaths": at_risk(years, origins, persons) * 0.01,
        "immigration": by_age(years, {}, origins),
        "emigration": by_age(years, {}, origins),
    }
    held = {name: values for name, values in (usual | counts).items() if values is not None}
    return History(measures={name: until_2024(values) for name, values in held.items()})


def at_risk(years, origins=1, persons=1000):
    """In a `flat` history: the newborns, who are native, and two cohorts in the open class."""
    cohorts = by_age(years, {range(1, 100): persons, 100: 2 * persons}, origins)
    cohorts[:, 0, :, 0] = origins * persons * np.array([0.5145, 0.4855])
    return cohorts


def projected(estimate, name):
    assumptions = estimate.assumptions
    return assumptions.arrays()[name][assumptions.projected]


def codes(found):
    """Of an estimate's or an error's problems."""
    return [problem.code.split(".")[1] for problem in found.problems]


def save(path, history, language="en"):
    write_pages(path, history_pages(history, language), language)
    return path
