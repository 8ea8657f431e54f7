"""The engine's figures, which a workbook of formulas stores beside its formulas."""

from dataclasses import dataclass

import numpy as np

from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import WOMEN, Array, aged
from scbproj.model.engine import project, project_years
from scbproj.model.outcome import Outcome


@dataclass(frozen=True, eq=False)
class Stored:
    """Arrays of `(year, origin, sex, age 0 … w + 1)`: the open class has its two cohorts apart."""

    outcome: Outcome
    events: dict[str, Array]
    """By the fields of `Outcome`."""
    mean_women: Array
    """The denominator of fertility (3.4), with no sex axis, at the ages 0 … w."""


def stored_values(assumptions: Assumptions) -> Stored:
    yearly = [
        {
            "immigration": year.rates.immigrants,
            "deaths": year.exits.deaths,
            "emigration": year.exits.emigrants,
            "moves_in": year.rates.movers_in,
            "moves_out": year.exits.moves_out,
            "net_migration": year.rates.net_migrants,
            "naturalised": year.exits.naturalised,
        }
        for year in project_years(assumptions)
    ]
    present = [name for name, counts in yearly[0].items() if counts is not None]
    events = {name: np.array([year[name] for year in yearly]) for name in present}
    outcome = project(assumptions)
    women = outcome.population[:, :, WOMEN]
    return Stored(outcome, events, (aged(women[:-1])[..., :-1] + women[1:]) / 2)
