"""Seeded assumptions in which the optional features meet."""

from dataclasses import replace

import numpy as np

from scbproj.features.housing.housing_plan import Existing
from scbproj.features.needs.samples import samples
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.model.age_groups import AgeGroup
from tests.cases import having, random_assumptions
from tests.municipal.making import plan
from tests.regions.making import by_region, random_regions


def mixed(seed):
    random = np.random.default_rng(seed)

    def maybe(chance=0.5):
        return bool(random.random() < chance)

    def one_of(*choices):
        return choices[random.integers(len(choices))]

    origins = one_of(1, 2)
    whole = random_assumptions(
        seed,
        origins=origins,
        open_age=one_of(60, 70, 85, 100, 105, 125),
        years=one_of(1, 3, 4, 6),
        earlier_years=one_of(0, 0, 4),
        cohort=one_of(3, 200, 50_000),
        open_row=maybe(),
        emigration_factor=origins == 2 and maybe(),
        citizenship=origins == 2 and maybe(),
        net_migration=maybe(0.4),
        domestic=maybe(0.7),
    )
    if whole.net_migrants is not None and maybe():
        whole = replace(whole, immigrants=0 * whole.immigrants)
    regions = _regions(whole, seed, maybe, one_of) if whole.open_age > 60 and maybe(0.85) else None
    areas = regions.codes if regions else ()
    housing = None
    if whole.movers_in is not None and maybe(0.7):
        size = whole.start.sum() / 300
        rows = [
            (year, one_of("Radhus", "Flerbostadshus", "Seniorbostad"), size * random.random())
            for year in range(2023, 2029)
        ]
        housing = plan(*((*row, None, one_of("", *areas)) for row in rows))
    rows = [_row(whole, regions, name, maybe, one_of) for name in ("", "A", "A", "B") if maybe(0.7)]
    derived = samples(2024, "sv", used=True) if whole.open_age >= 100 and maybe() else None
    if housing and areas and maybe():
        housing = replace(housing, existing=(Existing(areas[0], whole.start.sum() / 6),))
    if housing and maybe():
        values = one_of({"factor": 0.7}, {"delay": 1})
        rows.append(Row(scenario=one_of("", "A", "C"), component="building", **values))
    if maybe(0.2):
        rows.append(Row(scenario=one_of("", "B"), component="mean_age", target=32.0))
    scenarios = Scenarios(tuple(rows)) if rows else None
    return having(whole, regions, housing, scenarios, derived)


def _regions(whole, seed, maybe, one_of):
    moves = one_of("pool", "destinations", None)
    regions = random_regions(whole, seed, 3, moves, differing=maybe(), consistent=maybe(0.7))
    start = regions.start.copy()
    if maybe():  # a small area with empty ages, or with nobody
        empty = np.s_[..., :: one_of(1, 2)]
        start[1][empty] += start[2][empty]
        start[2][empty] = 0
    return replace(
        regions,
        start=start,
        groups={"Norr": regions.codes[1:]},
        immigrant_shares=one_of(regions.immigrant_shares, None),
        mover_shares=by_region(0.5, 0.4, 0.1) if whole.movers_in is not None and maybe() else None,
    )


def _row(whole, regions, scenario, maybe, one_of):
    factors = ["fertility", "mortality", "immigration", "emigration"]
    factors += ["moves_in", "moves_out"] * (whole.movers_in is not None)
    factors += ["net_migration"] * (whole.net_migrants is not None)
    factors += ["naturalisation"] * (whole.naturalisation_risk is not None)
    factors += ["internal_in", "internal_out"] * bool(regions and regions.internal_risk)
    component = one_of(*factors)
    named = regions and (component == "internal_in" or maybe(0.4))
    row = Row(
        scenario=scenario,
        component=component,
        factor=one_of(0.0, 0.8, 1.25, 2.0),
        regions=(one_of("0001", "0003", "Norr"),) if named else (),
        first_year=one_of(None, 2026),
        full_year=one_of(None, 2028),
    )
    if maybe(0.65):
        ages = AgeGroup(20, 34) if maybe(0.3) else None
        return replace(row, ages=ages, origin=1 if whole.origins == 2 and maybe(0.2) else None)
    persons = whole.start.sum()
    targets = {"fertility": 1.5, "life_expectancy": 84.0, "net_migration": persons / 200}
    if not named:
        targets["population"] = 1.03 * persons
    if whole.movers_in is not None:
        targets["net_moves"] = persons / 500
    component = one_of(*targets)
    return replace(row, component=component, factor=None, target=targets[component])
