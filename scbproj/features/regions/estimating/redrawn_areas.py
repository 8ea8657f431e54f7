"""A history of sub-areas whose borders were redrawn, so that none has all the years."""

from dataclasses import replace

import numpy as np

from scbproj.importing.swedish_regions import division_of
from scbproj.model.axes import PERSONS
from scbproj.model.history import History


def as_whole_and_parts(history: History) -> History:
    """A history of DeSO or RegSO that were redrawn, as their sum with `sub_areas` beside it.

    Some of the areas then lack the earlier years, and others the later ones. Each year's areas
    still cover the whole. Any other history is left as it is.
    """
    population = history.measures.get("population")
    if population is None or not all(map(division_of, population.regions)):
        return history
    is_absent = np.isnan(population.values).all(axis=PERSONS, keepdims=True)
    if not is_absent.any():
        return history
    values = np.where(is_absent, 0, population.values).sum(axis=1, keepdims=True)
    whole = replace(population, values=values, regions=("",), unknown_age=None)
    return replace(
        history, measures={**history.measures, "population": whole}, sub_areas=population
    )
