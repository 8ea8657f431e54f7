"""Types of dwelling, and who moves into a new one."""

from dataclasses import dataclass

import numpy as np

from scbproj.catalogue import LANGUAGES, Language, Text
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import Array
from scbproj.model.names import name_key

Profile = tuple[tuple[AgeGroup, float], ...]
"""Age groups that do not overlap, each with its share of the residents. The shares sum to 1."""


@dataclass(frozen=True)
class DwellingType:
    """`persons` live in a new dwelling at the end of the year in which it is completed."""

    name: str
    persons: float
    profile: Profile

    @property
    def has_modelled_profile(self) -> bool:
        return any(self.profile == profile for _, profile in MODELLED.values())

    @property
    def is_modelled(self) -> bool:
        """Whether both the persons and the profile are one of our defaults."""
        return (self.persons, self.profile) in MODELLED.values()

    def residents(self, movers: Array, population: Array) -> Array:
        """`(year, origin, sex, age 0 … w + 1)`: the persons in one new dwelling.

        Within an age group they are spread over ages, sexes and origins like that year's
        `movers`; where there are none, like the `population`; and failing that, evenly.
        """
        open_age = population.shape[-1] - 1
        present = np.zeros(movers.shape[1:])
        present[..., :-1] = population
        result = np.zeros(movers.shape)
        for group, share in self.profile:
            stop = None if group.last is None or group.last >= open_age else group.last + 1
            ages = np.s_[..., min(group.first, open_age) : stop]
            usual = present[ages] if present[ages].any() else np.ones_like(present[ages])
            has_movers = movers[ages].any(axis=(1, 2, 3), keepdims=True)
            weights = np.where(has_movers, movers[ages], usual)
            weights /= weights.sum(axis=(1, 2, 3), keepdims=True)
            result[ages] += self.persons * share * weights
        return result


_GROUPS = (
    AgeGroup(0, 5),
    AgeGroup(6, 15),
    AgeGroup(16, 18),
    AgeGroup(19, 24),
    AgeGroup(25, 34),
    AgeGroup(35, 44),
    AgeGroup(45, 64),
    AgeGroup(65, 79),
    AgeGroup(80),
)


def _profile(*percent: int) -> Profile:
    return tuple((group, part / 100) for group, part in zip(_GROUPS, percent, strict=True) if part)


MODELLED: dict[Text, tuple[float, Profile]] = {
    Text("Småhus", "House"): (3.0, _profile(21, 16, 2, 3, 22, 21, 12, 3, 0)),
    Text("Flerbostadshus", "Flat"): (1.7, _profile(7, 5, 2, 19, 29, 11, 15, 9, 3)),
    Text("Studentbostad", "Student housing"): (1.1, _profile(1, 0, 1, 68, 27, 3, 0, 0, 0)),
    Text("Seniorbostad", "Senior housing"): (1.3, _profile(0, 0, 0, 0, 0, 0, 8, 57, 35)),
}
"""Persons per dwelling and profiles that are plausible, but not measured on any population."""


def modelled_types(language: Language) -> tuple[DwellingType, ...]:
    return tuple(DwellingType(name[language], *values) for name, values in MODELLED.items())


def type_key(name: str) -> str:
    """What is equal for two ways to write one type. A default type has a name in each language."""
    for default in MODELLED:
        if name_key(name) in (name_key(default[language]) for language in LANGUAGES):
            return name_key(default.sv)
    return name_key(name)
