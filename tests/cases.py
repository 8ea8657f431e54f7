"""Assumptions for tests: seeded random ones, and constant ones for hand calculations."""

import re
from dataclasses import fields, replace

import numpy as np

from scbproj.commands.loading import load_history
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import NATIVE
from scbproj.model.engine import project

FIRST_YEAR = 2025


def random_assumptions(
    seed,
    *,
    origins=2,
    open_age=105,
    years=10,
    earlier_years=0,
    cohort=50_000,
    open_row=True,
    emigration_factor=False,
    citizenship=False,
    net_migration=False,
    domestic=False,
    **fields,
):
    """Plausible assumptions from 2025 that vary in every cell, with about `cohort` in a cohort.

    Without `open_row`, index w + 1 is as the reader fills it for sheets that stop at w. `fields`
    replace those of `Assumptions`.
    """
    random = np.random.default_rng(seed)
    held = earlier_years + years
    ages = np.arange(open_age + 2)
    shape = (held, origins, 2, open_age + 2)

    def around(profile, sexes=2):
        return profile * random.uniform(0.8, 1.2, (held, origins, sexes, open_age + 2))

    mortality = np.minimum(0.0002 + 0.00002 * np.exp(0.097 * ages), 0.6)
    mortality[0] = 0.002
    mobility = (0.15 + np.exp(-(((ages - 27) / 12) ** 2))) * np.exp(-((ages / 85) ** 8))
    childbearing = np.exp(-(((ages - 31) / 7) ** 2)) * ((ages >= 15) & (ages < 50))
    alive = np.cumprod(1 - mortality)
    sizes = np.array([1, 0.25])[:origins, None, None]

    risks = {"death_risk": around(mortality), "emigration_risk": around(0.012 * mobility + 1e-4)}
    counts = {"immigrants": around(cohort * (0.01 * mobility + 1e-6))}
    other = {"fertility": around(1.7 * childbearing / childbearing.sum(), sexes=1)}
    start = cohort * sizes * around(alive)[0, ..., :-1]
    if emigration_factor:
        other["emigration_factor"] = random.uniform(0.7, 1.3, held)
    if citizenship:
        risks["naturalisation_risk"] = random.uniform(0, 0.05, shape)
        risks["naturalisation_risk"][:, NATIVE] = 0
        other["foreign_child_share"] = random.uniform(0.3, 0.9)
    if net_migration:
        counts["net_migrants"] = cohort * mobility * alive * random.uniform(-0.001, 0.002, shape)
        counts["net_migrants"][..., 0] = abs(counts["net_migrants"][..., 0])
    if domestic:
        risks["move_out_risk"] = around(0.1 * mobility + 1e-3)
        counts["movers_in"] = around(cohort * sizes * 0.1 * mobility * alive)
    if not open_row:
        for risk in risks.values():
            risk[..., -1] = risk[..., -2]
        for count in counts.values():
            count[..., -1] = 0
    settings = {
        "first_year": FIRST_YEAR,
        "last_year": FIRST_YEAR + years - 1,
        "earlier_years": earlier_years,
        "start": start,
        "boys_share": random.uniform(0.5, 0.53),
    }
    return Assumptions(**(settings | risks | counts | other | fields))


def flat(*, origins=1, open_age=105, years=1, earlier_years=0, **fields):
    """Assumptions from 2025 that are 0 where nothing is said, and the same in every year.

    An array field is a number for all cells, an array to broadcast, or a dict of cells whose keys
    are an age or `(origin, sex, age)`; any part of a key may be a `range`. A number for `fertility`
    fills the fertile ages, and one for `naturalisation_risk` fills the foreign origin.

        flat(start={80: 1000}, death_risk=0.1, immigrants={(0, WOMEN, 30): 5})
    """
    held = earlier_years + years
    schedule = (held, origins, 2, open_age + 2)
    required = {
        "start": (origins, 2, open_age + 1),
        "fertility": (held, origins, 1, open_age + 2),
        "death_risk": schedule,
        "emigration_risk": schedule,
        "immigrants": schedule,
    }
    optional = ("naturalisation_risk", "net_migrants", "move_out_risk", "movers_in")
    shapes = required | dict.fromkeys(optional, schedule) | {"emigration_factor": (held,)}
    fertile = fields.get("fertile_ages", range(15, 50))
    filled_by_a_number = {
        "fertility": np.s_[..., fertile.start : fertile.stop],
        "naturalisation_risk": np.s_[:, 1:],
    }
    fields = dict.fromkeys(required, 0) | fields
    for name in fields.keys() & shapes.keys():
        fields[name] = _filled(shapes[name], fields[name], filled_by_a_number.get(name, ...))
    settings = {"first_year": FIRST_YEAR, "last_year": FIRST_YEAR + years - 1}
    return Assumptions(earlier_years=earlier_years, **(settings | fields))


def _filled(shape, given, filled_by_a_number):
    values = np.zeros(shape)
    if isinstance(given, dict):
        for key, value in given.items():
            parts = key if isinstance(key, tuple) else (key,)
            at = [slice(p.start, p.stop) if isinstance(p, range) else p for p in parts]
            values[(..., *at)] = value
    else:
        values[filled_by_a_number if np.ndim(given) == 0 else ...] = given
    return values


def read_history(path):
    return load_history(path).value


def having(holder, *parts):
    """A copy of assumptions or a history, with each part in the field that is declared for it."""
    named = {
        field.name: part
        for part in parts
        if part is not None
        for field in fields(holder)
        if type(part).__name__ in re.findall(r"\w+", str(field.type))
    }
    assert len(named) == len({type(part) for part in parts if part is not None})
    return replace(holder, **named)


def multiplied(assumptions, multipliers):
    """One projection with `(year, *leading axes, origin, sex, age)` multipliers on the rates."""
    leading = np.broadcast_shapes(*(m.shape[1:-3] for m in multipliers.values()))

    def steer(year, population, rates):
        index = year - assumptions.first_year
        return rates.scaled({name: m[index] for name, m in multipliers.items()})

    start = np.broadcast_to(assumptions.start, (*leading, *assumptions.start.shape))
    return project(assumptions, start=start, steer=steer)
