"""Age groups, in named sets. Groups may overlap, so a set need not sum to the total."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from scbproj.catalogue import Language, Word, say
from scbproj.model.axes import Array
from scbproj.problems import NOWHERE, Place


@dataclass(frozen=True)
class AgeGroup:
    """The ages `first` … `last`. Without a last age, the group is open upwards."""

    first: int
    last: int | None = None
    name: str = ""
    place: Place = field(default=NOWHERE, compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.first < 0 or (self.last is not None and self.last < self.first):
            raise ValueError(f"no ages from {self.first} to {self.last}")

    @property
    def span(self) -> str:
        """`6–9`, `6` or `80+`."""
        if self.last is None:
            return f"{self.first}+"
        return str(self.first) if self.first == self.last else f"{self.first}–{self.last}"

    @property
    def ages(self) -> slice:
        """Picks the group out of an axis of single ages."""
        return slice(self.first, None if self.last is None else self.last + 1)

    def among(self, first_ages: Sequence[int]) -> slice | None:
        """Picks the group out of an axis of age groups. `None` if it would split one of them."""
        stop = self.ages.stop
        if self.first not in first_ages or stop not in (None, *first_ages):
            return None
        return slice(first_ages.index(self.first), first_ages.index(stop) if stop else None)

    @property
    def plain_span(self) -> str:
        """With a hyphen, as CSV files have it."""
        return self.span.replace("–", "-")

    def label(self, language: Language) -> str:
        """`6–9 år`, or `Lågstadiet (6–9 år)` for a group with a name."""
        key = "groups.named" if self.name else "groups.ages"
        return say(key, language, name=self.name, span=self.span)

    def fits(self, open_age: int) -> bool:
        """Whether the group can be counted: it holds all of the open class, or none of it."""
        return self.first <= open_age if self.last is None else self.last < open_age

    def total(self, counts: Array) -> Array:
        """The sum over the last axis, ages 0 … w. NaN if the group would split the open class."""
        if not self.fits(counts.shape[-1] - 1):
            return np.full(counts.shape[:-1], np.nan)
        return np.asarray(counts[..., self.ages].sum(axis=-1))


EVERYONE = AgeGroup(0)
PRESCHOOL, COMPULSORY_SCHOOL, UPPER_SECONDARY = AgeGroup(1, 5), AgeGroup(6, 15), AgeGroup(16, 18)
ELDERLY = (AgeGroup(65, 79), AgeGroup(80))
VERY_OLD = AgeGroup(90)


@dataclass(frozen=True)
class GroupSet:
    """Groups that are shown together. The name is the analyst's own text, or one of ours."""

    name: str | Word
    groups: tuple[AgeGroup, ...]

    def label(self, language: Language) -> str:
        return self.name if isinstance(self.name, str) else self.name[language]


@dataclass(frozen=True)
class AgeGroups:
    """The analyst's own sets, which replace the default ones."""

    sets: tuple[GroupSet, ...]


def _adjoining(name: str, *bounds: int | None) -> GroupSet:
    """Groups from each bound up to the next; `None` at the end leaves the last one open."""
    groups = (
        AgeGroup(first, None if stop is None else stop - 1)
        for first, stop in pairwise(bounds)
        if first is not None
    )
    return GroupSet(Word(f"groups.{name}"), tuple(groups))


BROAD = _adjoining("broad", 0, 20, 65, 80, None)
SCHOOL = _adjoining("school", 1, 6, 10, 13, 16, 19)
CARE = _adjoining("care", 65, 80, 85, 90, None)
DEFAULT_SETS = (BROAD, SCHOOL, CARE)


def group_sets(own: AgeGroups | None, open_age: int) -> tuple[GroupSet, ...]:
    """The sets to report: the analyst's own, or else the defaults."""
    return own.sets if own else default_sets(open_age)


def default_sets(open_age: int) -> tuple[GroupSet, ...]:
    fitted = (fitted_set(default, open_age) for default in DEFAULT_SETS)
    return tuple(group_set for group_set in fitted if group_set.groups)


def fitted_set(default: GroupSet, open_age: int) -> GroupSet:
    """A default set in which the groups that a low open age cannot tell apart are joined."""
    groups = [group for group in default.groups if group.fits(open_age)]
    split = [g for g in default.groups if not g.fits(open_age) and g.first <= open_age]
    return GroupSet(default.name, (*groups, *(AgeGroup(group.first) for group in split)))


def group_totals(counts: Array, groups: Sequence[AgeGroup]) -> Array:
    """`(…, age 0 … w)` as `(…, group)`. A group that would split the open class is NaN."""
    return np.stack([group.total(counts) for group in groups], axis=-1)


def persons_by_group(population: Array, groups: Sequence[AgeGroup]) -> Array:
    """`(…, origin, sex, age)` as `(…, group)`."""
    return group_totals(population.sum(axis=(-3, -2)), groups)
