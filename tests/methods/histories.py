"""Histories for the tests: real ones read straight from their files, and made ones."""

import csv
import gzip

import numpy as np

from scbproj.model import engine
from scbproj.model.history import History, Observed

SEX = {"men": 0, "women": 1}
COLUMNS = {"immigration": "immigrants", "emigration": "emigrants"}


def rows(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as file:
        return list(csv.DictReader(file))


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


def united_nations(shared_data):
    def measure(name, columns, ages, scale=1, period=5, **fields):
        records = rows(shared_data / f"un/sweden_{name}.csv")
        values = np.array([[float(row[column]) for column in columns] for row in records]) * scale
        values = values.reshape(-1, len(ages), len(columns)).swapaxes(1, 2)[:, None, None]
        first = int(next(iter(records[0].values()))[:4])
        years = tuple(range(first, first + 5 * len(values), 5))
        fields |= {"ages": tuple(ages), "period": period, "age_basis": "event"}
        return Observed(values=values, years=years, **fields)

    fives = range(0, 101, 5)
    return History(
        measures={
            "mid_year_population": measure("pop_5x5", ["popM", "popF"], fives, 1000, period=1),
            "death_rate": measure("mx_5x5", ["mxM", "mxF"], [0, 1, *fives[1:]]),
            "net_migration": measure("netmig_5x5", ["migM", "migF"], fives, 1000),
            "fertility_share": measure("pasfr_5x5", ["pasfr"], range(15, 50, 5), last_age=49),
            "total_fertility": measure("period5_totals", ["tfr"], [0]),
            "sex_ratio": measure("period5_totals", ["srb"], [0]),
        }
    )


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
