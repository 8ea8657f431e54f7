"""A projection's results as pandas tables, for a notebook."""

from functools import cached_property

import numpy as np
import pandas as pd

from scbproj.document.tidy import Tidy
from scbproj.model.results import Results
from scbproj.report.result_tables import tidy_tables


def frame_of(table: Tidy) -> pd.DataFrame:
    return pd.DataFrame({key: np.asarray(values) for key, values in table.items()})


class Projection:
    """Tidy tables with the columns `year, age, sex, origin, value`, and `region` if there are any.

    Each is a new DataFrame, equal to the CSV file of the same name.
    """

    def __init__(self, results: Results) -> None:
        self._results = results

    def __repr__(self) -> str:
        outcome = self._results.outcome
        years, (first, last) = outcome.years, outcome.population[[0, -1]].sum(axis=(1, 2, 3))
        return f"<Projection {years[0]}–{years[-1]}: from {first:,.0f} to {last:,.0f} persons>"

    @cached_property
    def _tables(self) -> dict[str, Tidy]:
        return tidy_tables(self._results)

    @property
    def names(self) -> tuple[str, ...]:
        """The tables that this projection has, with those of its optional sheets."""
        return tuple(self._tables)

    def table(self, name: str) -> pd.DataFrame:
        """Any of the tables in `names`."""
        if name not in self._tables:
            raise KeyError(f"{name!r} is not one of {', '.join(self.names)}")
        return frame_of(self._tables[name])

    @property
    def population(self) -> pd.DataFrame:
        """On 31 December of the base year and of each projected year."""
        return self.table("population")

    @property
    def births(self) -> pd.DataFrame:
        """By the mother's age and origin, and the child's sex."""
        return self.table("births")

    @property
    def deaths(self) -> pd.DataFrame:
        return self.table("deaths")

    @property
    def immigration(self) -> pd.DataFrame:
        return self.table("immigration")

    @property
    def emigration(self) -> pd.DataFrame:
        return self.table("emigration")

    @property
    def life_expectancy(self) -> pd.DataFrame:
        """The years that remain at each exact age."""
        return self.table("life_expectancy")

    @property
    def overview(self) -> pd.DataFrame:
        """A row a year: the population, its components of change, and the change."""
        return self.table("overview")
