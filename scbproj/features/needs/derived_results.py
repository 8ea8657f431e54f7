"""What follows from a population: rates times it, its households and its education."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from scbproj.features.needs.education import Education, education
from scbproj.features.needs.households import Households, households
from scbproj.features.needs.needs_rows import Derivations
from scbproj.features.needs.profiles import Populations
from scbproj.features.needs.service_needs import Needs, measures
from scbproj.model.results import Results
from scbproj.problems import error, raise_errors


@dataclass(frozen=True, eq=False)
class Derived:
    """Every array here is `(year, area, …)`: the parent area first, and then its regions."""

    measures: Needs | None
    households: Households | None
    education: Education | None

    def of_region(self, *positions: int) -> "Derived":
        """These figures with one region, or the sum of several, as the parent area."""
        areas = [position + 1 for position in positions]

        def picked(part: Any) -> Any:
            if part is None:
                return None
            values = {field.name: getattr(part, field.name) for field in fields(part)}
            arrays = {name: v for name, v in values.items() if isinstance(v, np.ndarray)}
            sums = {name: v[:, areas].sum(axis=1, keepdims=True) for name, v in arrays.items()}
            return replace(part, **sums)

        return Derived(picked(self.measures), picked(self.households), picked(self.education))


def with_derived(results: Results) -> Results:
    """Add what the optional sheets ask for. Raises `InputError` for rows that cannot be used."""
    sheets = (results.given.needs or Derivations()).in_use()
    if sheets == Derivations():
        return results
    outcome, regional = results.outcome, results.regional
    areas = Populations(outcome.population_years, outcome.population)
    if regional:
        areas = replace(areas, parts=regional.outcome.population, regions=regional.regions)
    for lines, needed, code in (
        (sheets.institutions, sheets.headship, "derived.needs_headship"),
        (sheets.sizes, sheets.headship, "derived.needs_headship"),
        (sheets.transitions, sheets.education, "derived.needs_shares"),
    ):
        if lines and not needed:
            areas.problems.append(error(code, lines[0].place))
    derived = Derived(
        measures(sheets.rates, areas) if sheets.rates else None,
        households(sheets, areas) if sheets.headship else None,
        education(sheets, areas) if sheets.education else None,
    )
    problems = tuple({repr(problem): problem for problem in areas.problems}.values())
    raise_errors(problems)
    return replace(results, needs=derived, problems=results.problems + problems)
