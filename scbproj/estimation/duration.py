"""The factor k, which corrects the foreign-born's emigration for their length of stay (5.2)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from scbproj.estimation.modules import Durations, Stay
from scbproj.estimation.study import MISMATCH, Study
from scbproj.model import engine
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import FOREIGN, Array, aged, ratio, with_open_class
from scbproj.model.rates import Rates
from scbproj.problems import InputError, error, warning


def with_duration_factor(
    study: Study, assumptions: Assumptions, groups: Mapping[str, Array]
) -> Assumptions:
    """Carry the foreign-born forward by group and length of stay, and work out k from that.

    Deaths and domestic moves fall evenly on all lengths of stay.
    """
    possible = study.origins == 2 and "emigration" in study.counts.flows
    data = study.use(Durations) if possible else None
    if data is None:
        return assumptions
    names, persons, risks = _table(data.rows)
    foreign = float(study.start[FOREIGN].sum())
    if abs(persons.sum() - foreign) > MISMATCH * foreign:
        values = {"found": float(persons.sum()), "wanted": foreign}
        study.problems.append(warning("estimate.stays_scaled", data.rows[0].place, **values))
    arrivals = _arrivals(assumptions, data, names, persons, groups)
    factors = np.full(len(assumptions.schedule_years), np.nan)
    stock = persons * ratio(np.array(foreign), persons.sum(), 0.0)

    def steer(year: int, population: Array, rates: Rates) -> Rates:
        by_age = rates.emigration_risk[FOREIGN]
        factor = ratio((stock * risks).sum(), (aged(population[FOREIGN]) * by_age).sum(), 1.0)
        others = rates.death_risk + (0 if rates.move_out_risk is None else rates.move_out_risk)
        factor = min(factor, ratio(1 - others[FOREIGN], by_age, np.inf).min())
        factors[year - assumptions.schedule_years[0]] = factor
        return rates.scaled({"emigration_risk": np.array([1.0, factor])[:, None, None]})

    for result, arrived in zip(
        engine.project_years(assumptions, steer=steer), arrivals, strict=True
    ):
        stock = with_open_class(aged(stock * (1 - risks)))
        stayed = max(result.population[FOREIGN].sum() - arrived.sum(), 0.0)
        stock *= ratio(np.array(stayed), stock.sum(), 0.0)
        stock[:, 0] += arrived
    first, last = factors[assumptions.projected][[0, -1]]
    study.explain("emigration", "durations", first=first, last=last)
    return replace(assumptions, emigration_factor=factors)


def _table(rows: tuple[Stay, ...]) -> tuple[list[str], Array, Array]:
    """The groups, and persons and risks by `(group, years of stay)`. The last stay is open."""
    names = list(dict.fromkeys(row.group for row in rows))
    longest = max(row.years[0] if row.years[1] is None else row.years[1] for row in rows)
    persons = np.zeros((len(names), longest + 1))
    risks = np.full(persons.shape, np.nan)
    for row in rows:
        first, last = row.years
        at = names.index(row.group), slice(first, None if last is None else last + 1)
        if not np.isnan(risks[at]).all():
            raise InputError([error("estimate.stays_overlap", row.place)])
        risks[at], persons[at] = row.risk, row.persons / len(risks[at])
    if np.isnan(risks).any():
        group, years = np.argwhere(np.isnan(risks))[0]
        place = next(row.place for row in rows if row.group == names[group])
        raise InputError([error("estimate.stays_gap", place, years=int(years))])
    return names, persons, risks


def _arrivals(
    assumptions: Assumptions,
    data: Durations,
    names: list[str],
    persons: Array,
    groups: Mapping[str, Array],
) -> Array:
    """`(year, group)`: by the groups' own immigration, or else shared like the last arrivals."""
    if groups and len(names) > 1:
        if set(names) != set(groups):
            odd = sorted(set(names) ^ set(groups))[0]
            place = next((row for row in data.rows if row.group == odd), data.rows[0]).place
            raise InputError([error("estimate.other_groups", place, known=list(groups))])
        return np.stack([groups[name].sum(axis=(1, 2)) for name in names], axis=1)
    total = assumptions.immigrants[assumptions.projected, FOREIGN].sum(axis=(1, 2))
    return np.outer(total, ratio(persons[:, 0], persons[:, 0].sum(), 1 / len(names)))
