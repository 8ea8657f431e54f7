"""Types of dwelling, and who lives in one, from its completion and as the building ages."""

from dataclasses import dataclass, replace

import numpy as np

from scbproj.catalogue import LANGUAGES, Language, Text
from scbproj.estimation.smoothing import moving_average
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import Array, ratio
from scbproj.model.names import name_key

_SMOOTHINGS = 4

Profile = tuple[tuple[AgeGroup, float], ...]
"""Age groups that do not overlap, each with its share of the residents. The shares sum to 1."""


@dataclass(frozen=True)
class Occupancy:
    """Who lives in one dwelling, `building_age` years after the year of its completion."""

    building_age: int
    persons: float
    profile: Profile

    def residents(self, pattern: Array, population: Array) -> Array:
        """`(year, origin, sex, age 0 … w + 1)`: the persons in one dwelling.

        Within an age group they are spread over ages, sexes and origins like that year's
        `pattern`; where it has nobody, like the `population`; and failing that, evenly. In an older
        building, whose residents have aged across the groups' limits, the steps there are smoothed.
        """
        open_age = population.shape[-1] - 1
        present = np.zeros(pattern.shape[1:])
        present[..., :-1] = population
        result = np.zeros(pattern.shape)
        spans = [_span(group, open_age) for group, _ in self.profile]
        for span, (_, share) in zip(spans, self.profile, strict=True):
            ages = np.s_[..., span]
            usual = present[ages] if present[ages].any() else np.ones_like(present[ages])
            has_anybody = pattern[ages].any(axis=(1, 2, 3), keepdims=True)
            weights = np.where(has_anybody, pattern[ages], usual)
            weights /= weights.sum(axis=(1, 2, 3), keepdims=True)
            result[ages] += self.persons * share * weights
        return _graduated(result, spans) if self.building_age else result


def _span(group: AgeGroup, open_age: int) -> slice:
    stop = None if group.last is None or group.last >= open_age else group.last + 1
    return slice(min(group.first, open_age), stop)


def _graduated(persons: Array, spans: list[slice]) -> Array:
    """Smooth the persons over age, and keep each age span's total."""
    by_age = smooth = persons.sum(axis=(-3, -2), keepdims=True)
    for _ in range(_SMOOTHINGS):
        smooth = moving_average(smooth, 1) * (by_age > 0)
        for span in spans:
            wanted, has = (a[..., span].sum(axis=-1, keepdims=True) for a in (by_age, smooth))
            smooth[..., span] *= ratio(wanted, has, otherwise=0.0)
    return persons * ratio(smooth, by_age, otherwise=0.0)


@dataclass(frozen=True)
class DwellingType:
    """A type of dwelling, in which `persons` live once the first residents have moved in."""

    name: str
    persons: float
    profile: Profile
    later: tuple[Occupancy, ...] = ()
    """By rising age of the building. Figures change evenly between these, and hold after them."""
    replaced_from_outside: float = 0.0
    """The share of later vacancies that adds to the moves into the municipality."""
    gain: float | None = None
    """The share of the residents that the municipality gains; all of them if it is not given."""
    first_year_share: float = 1.0
    """The share of the residents, and of the gain, that comes in the year of completion."""
    gain_spread: float = 0.0
    """The standard deviation of the gain between municipalities, as a share of the gain."""

    @property
    def gained_share(self) -> float:
        return 1.0 if self.gain is None else self.gain

    @property
    def occupancies(self) -> tuple[Occupancy, ...]:
        return (Occupancy(0, self.persons, self.profile), *self.later)

    @property
    def has_modelled_profile(self) -> bool:
        return any(self.profile == profile for _, profile in MODELLED.values())

    @property
    def is_modelled(self) -> bool:
        """Whether both the persons and the profile are one of the modelled defaults."""
        return (self.persons, self.profile) in MODELLED.values()

    @property
    def has_measured_persons(self) -> bool:
        """Whether the persons are a measured default, beside that type's modelled profile."""
        measured = [(persons, MODELLED[name][1]) for name, persons in MEASURED_PERSONS.items()]
        return (self.persons, self.profile) in measured

    @property
    def has_modelled_ageing(self) -> bool:
        profiles = {one.profile for later in _MODELLED_LATER.values() for one in later}
        return any(one.profile in profiles for one in self.later)

    def residents(self, movers: Array, population: Array) -> Array:
        """The persons in one new dwelling, who are spread within their age groups like `movers`."""
        return self.occupancies[0].residents(movers, population)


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


_HOUSE = Text("Småhus", "House")
_FLAT = Text("Flerbostadshus", "Flat")
_SENIOR = Text("Seniorbostad", "Senior housing")

MODELLED: dict[Text, tuple[float, Profile]] = {
    _HOUSE: (3.0, _profile(21, 16, 2, 3, 22, 21, 12, 3, 0)),
    _FLAT: (1.7, _profile(7, 5, 2, 19, 29, 11, 15, 9, 3)),
    Text("Studentbostad", "Student housing"): (1.1, _profile(1, 0, 1, 68, 27, 3, 0, 0, 0)),
    _SENIOR: (1.3, _profile(0, 0, 0, 0, 0, 0, 8, 57, 35)),
}
"""Persons per dwelling and profiles that are plausible, but not measured on any population."""

_MODELLED_LATER = {
    _HOUSE: (
        Occupancy(5, 3.2, _profile(17, 22, 3, 3, 11, 26, 14, 4, 0)),
        Occupancy(10, 3.2, _profile(9, 26, 5, 4, 6, 23, 22, 4, 1)),
        Occupancy(20, 2.9, _profile(6, 15, 6, 7, 6, 13, 36, 9, 2)),
        Occupancy(40, 2.6, _profile(6, 13, 4, 5, 7, 12, 27, 20, 6)),
    ),
    _FLAT: (
        Occupancy(10, 1.75, _profile(8, 7, 2, 12, 25, 14, 17, 10, 5)),
        Occupancy(30, 1.8, _profile(7, 9, 3, 10, 20, 13, 21, 11, 6)),
    ),
    _SENIOR: (Occupancy(10, 1.2, _profile(0, 0, 0, 0, 0, 0, 4, 44, 52)),),
}
"""Modelled too. Families stay in houses and grow old there, while flats change hands often."""


# Fitted by `python -m benchmarks accuracy housing` to Statistics Sweden's figures.
MEASURED_PERSONS = {_HOUSE: 2.5, _FLAT: 1.5}
"""From Sweden's RegSO, 2021–2023. Their flats give 1.4, but include student and care homes."""
MEASURED_GAIN = 0.7
MEASURED_FIRST_YEAR_SHARE = 0.5
MEASURED_SPREAD = 0.4
"""These three come from the 290 municipalities, 2011–2024, for all types together.

The gain is rounded down, since building also follows demand.
"""


def default_types(language: Language) -> tuple[DwellingType, ...]:
    """The types that a new workbook is given: measured where there are data, and else modelled."""
    figures = {
        "replaced_from_outside": 1.0,  # the measured gain does not fade
        "gain": MEASURED_GAIN,
        "first_year_share": MEASURED_FIRST_YEAR_SHARE,
        "gain_spread": MEASURED_SPREAD,
    }
    types = []
    for name, (modelled, profile) in MODELLED.items():
        persons = MEASURED_PERSONS.get(name, modelled)
        later = modelled_ageing(persons, profile)
        types.append(DwellingType(name[language], persons, profile, later, **figures))
    return tuple(types)


def modelled_types(language: Language) -> tuple[DwellingType, ...]:
    """The types for what a workbook leaves out. Stored workbooks rely on these figures."""
    return tuple(
        DwellingType(name[language], *values, _MODELLED_LATER.get(name, ()))
        for name, values in MODELLED.items()
    )


def modelled_ageing(persons: float, profile: Profile) -> tuple[Occupancy, ...]:
    """The later years that go with a default profile, in proportion to `persons` at completion."""
    for name, (usual, default) in MODELLED.items():
        if profile == default:
            return tuple(
                replace(one, persons=round(one.persons * persons / usual, 6))
                for one in _MODELLED_LATER.get(name, ())
            )
    return ()


def type_key(name: str) -> str:
    """A key for comparing types' names. A default type's two languages give the same key."""
    for default in MODELLED:
        if name_key(name) in (name_key(default[language]) for language in LANGUAGES):
            return name_key(default.sv)
    return name_key(name)
