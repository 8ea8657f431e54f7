"""Life expectancy by year, origin, sex and age."""

import numpy as np

from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.lifetable import life_expectancy


def life_tables(assumptions: Assumptions) -> tuple[range, Array]:
    """Every year that has death risks, up to the last projected one, and its tables."""
    risks = assumptions.death_risk[: assumptions.projected.stop]
    first = int(np.argmax(np.any(np.isfinite(risks).all(axis=-1), axis=(1, 2))))
    return assumptions.schedule_years[first : len(risks)], life_expectancy(risks[first:])
