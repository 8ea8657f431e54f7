"""The housing plan as the analyst gives it. `housing_effect.py` works it into the migration."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from scbproj.features.housing.dwelling_types import DwellingType
from scbproj.features.regions.region_data import Regions
from scbproj.problems import NOWHERE, Place, Problem, error, warning


@dataclass(frozen=True)
class Building:
    """Dwellings that were completed in a base year, or are planned for a projected one."""

    year: int
    type: str
    number: float
    """Negative for dwellings that are demolished."""
    share: float | None = None
    """The share that is expected to be built; all of them where it is not given."""
    area: str = ""
    project: str = ""
    after_plan: bool = False
    """The row is not the analyst's: it carries the base level on after the plan's last year."""
    place: Place = field(default=NOWHERE, compare=False, repr=False)

    @property
    def expected(self) -> float:
        return self.number * (1.0 if self.share is None else self.share)


@dataclass(frozen=True)
class Existing:
    """An area's dwellings on 31 December of a year, by default the last before the projection."""

    area: str
    number: float
    year: int | None = None
    place: Place = field(default=NOWHERE, compare=False, repr=False)


@dataclass(frozen=True)
class Housing:
    """The housing plan's rows, the types that they name, and the dwellings that are there."""

    rows: tuple[Building, ...]
    types: tuple[DwellingType, ...]
    existing: tuple[Existing, ...] = ()

    @property
    def place(self) -> Place:
        return Place(self.rows[0].place.sheet)

    @property
    def used_types(self) -> tuple[DwellingType, ...]:
        names = {row.type for row in self.rows}
        return tuple(kind for kind in self.types if kind.name in names)

    def offer_of_measured_gain(self) -> list[Problem]:
        """A warning for a new round, if the plan still counts every resident as a gain."""
        names = [kind.name for kind in self.used_types if kind.gain is None]
        return [warning("housing.offer_measured", self.place, names=names)] if names else []

    def errors(self, first_year: int, has_migration: bool) -> Iterator[Problem]:
        """The errors that keep the plan from being used in a projection."""
        if not has_migration:
            yield error("housing.needs_moves", self.place)
        if all(row.year >= first_year for row in self.rows):
            yield error("housing.no_base", self.place, year=first_year - 1, first=first_year)

    def rolled(self, old_first_year: int, new_first_year: int) -> "Housing":
        """The plan for a later round. A share marks the rows whose year has passed as unchecked."""
        passed = range(old_first_year, new_first_year)
        rows = (
            replace(row, share=1.0) if row.year in passed and row.share is None else row
            for row in self.rows
        )
        dated = (replace(row, year=row.year or old_first_year - 1) for row in self.existing)
        return replace(self, rows=tuple(rows), existing=tuple(dated))


def unknown_areas(plan: Housing | None, regions: Regions | None) -> list[Problem]:
    """An error for each row whose area is no region. Without regions, an area is only a label."""
    rows: list[Building | Existing] = [*plan.rows, *plan.existing] if plan else []
    return [
        error("housing.unknown_area", row.place, name=row.area)
        for row in rows
        if regions and row.area and regions.position(row.area) is None
    ]
