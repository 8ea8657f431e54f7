"""What follows from a population: rates times it, its households and its education."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from scbproj.features.needs.education import Education, education
from scbproj.features.needs.households import Households, households
from scbproj.features.needs.needs_rows import Derivations
from scbproj.features.needs.places import Places, places
from scbproj.features.needs.profiles import Populations
from scbproj.features.needs.service_needs import Needs, measures
from scbproj.model.assumptions import Assumptions
from scbproj.model.results import Results
from scbproj.problems import error, raise_errors


@dataclass(frozen=True, eq=False)
class Derived:
    """Needs, households and education as `(year, area, …)`, with the parent area first."""

    measures: Needs | None
    households: Households | None
    education: Education | None
    places: Places | None = None
    places_by_scenario: Mapping[str, Places] = field(default_factory=dict)

    def of_region(self, *positions: int) -> "Derived":
        """These figures with one region, or the sum of several, as the parent area."""
        areas = [position + 1 for position in positions]

        def picked(part: Any) -> Any:
            if part is None:
                return None
            values = {one.name: getattr(part, one.name) for one in fields(part)}
            arrays = {name: v for name, v in values.items() if isinstance(v, np.ndarray)}
            sums = {name: v[:, areas].sum(axis=1, keepdims=True) for name, v in arrays.items()}
            return replace(part, **sums)

        within = {name: one.within(positions) for name, one in self.places_by_scenario.items()}
        return Derived(
            picked(self.measures),
            picked(self.households),
            picked(self.education),
            self.places and self.places.within(positions),
            {name: one for name, one in within.items() if one},
        )


def has_places(assumptions: Assumptions) -> bool:
    return bool(assumptions.needs and assumptions.needs.in_use().places)


def with_derived(results: Results, scenarios: Mapping[str, Populations] | None = None) -> Results:
    """Add what the optional sheets ask for. Raises `InputError` for rows that cannot be used.

    `scenarios` has each scenario's population, to set the places against.
    """
    sheets = (results.given.needs or Derivations()).in_use()
    if sheets == Derivations():
        return results
    areas = Populations.of(results)
    for lines, needed, code in (
        (sheets.institutions, sheets.headship, "derived.needs_headship"),
        (sheets.sizes, sheets.headship, "derived.needs_headship"),
        (sheets.transitions, sheets.education, "derived.needs_shares"),
    ):
        if lines and not needed:
            areas.problems.append(error(code, lines[0].place))
    each = {**(scenarios or {}), results.scenario: areas} if sheets.places else {}
    found = {name: places(sheets, results.given.age_groups, one) for name, one in each.items()}
    derived = Derived(
        measures(sheets.rates, areas) if sheets.rates else None,
        households(sheets, areas) if sheets.headship else None,
        education(sheets, areas) if sheets.education else None,
        found.get(results.scenario),
        {name: one for name, one in found.items() if one},
    )
    problems = tuple({repr(problem): problem for problem in areas.problems}.values())
    raise_errors(problems)
    return replace(results, needs=derived, problems=results.problems + problems)
