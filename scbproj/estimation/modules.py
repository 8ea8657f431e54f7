"""The data that switch on the modules of SCB's chapter 5."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, Self

from scbproj.estimation import single_ages
from scbproj.model.history import History, Observed, Span
from scbproj.problems import NOWHERE, Place


@dataclass(frozen=True, eq=False)
class Breakdown:
    """A measure in parts, each under its own name."""

    key: ClassVar[str]
    parts: Mapping[str, Observed]
    place: Place = NOWHERE

    def until(self, year: int) -> Self | None:
        parts = single_ages.until(self.parts, year)
        return replace(self, parts=parts) if parts else None


class CauseDeaths(Breakdown):
    """Deaths by cause."""

    key = "causes"


class ParityBirths(Breakdown):
    """Births by order, named `1`, `2`, …. The last order includes all higher ones."""

    key = "parity"


class GroupImmigration(Breakdown):
    """Immigrants by group of countries: the foreign-born, where origins are told apart."""

    key = "groups"


class Fall(NamedTuple):
    age: int
    """The first age that the fall applies to. It holds up to the next row's."""
    fall: float
    sex: int | None = None
    place: Place = NOWHERE


@dataclass(frozen=True)
class MortalityDecline:
    """Widén's simple method: a constant yearly fall in death rates, as a fraction."""

    key: ClassVar[str] = "decline"
    rows: tuple[Fall, ...]


class GroupLevel(NamedTuple):
    group: str
    long_run: float | None = None
    """Immigrants a year, without the family stream."""
    family_share: float = 0.0
    """Relatives for each of those who came `lag` years earlier."""
    lag: int = 1
    place: Place = NOWHERE


@dataclass(frozen=True)
class GroupLevels:
    key: ClassVar[str] = "group_levels"
    rows: tuple[GroupLevel, ...]


class Return(NamedTuple):
    years_abroad: range
    share: float
    """Of a year's emigrants, those who return in each of these years."""
    place: Place = NOWHERE


@dataclass(frozen=True)
class ReturnRates:
    key: ClassVar[str] = "returns"
    rows: tuple[Return, ...]


class Stay(NamedTuple):
    years: Span
    """The base year minus the year of immigration."""
    persons: float
    risk: float
    """The risk of emigrating in the coming year."""
    group: str = ""
    place: Place = NOWHERE


@dataclass(frozen=True)
class Durations:
    """The foreign-born at the start, by length of stay."""

    key: ClassVar[str] = "durations"
    rows: tuple[Stay, ...]


Module = Breakdown | MortalityDecline | GroupLevels | ReturnRates | Durations


def present_in(history: History) -> dict[str, Module]:
    """The history's modules, by their keys, which are also the names of its fields."""
    kinds = (
        CauseDeaths,
        ParityBirths,
        GroupImmigration,
        MortalityDecline,
        GroupLevels,
        ReturnRates,
        Durations,
    )
    return {kind.key: data for kind in kinds if (data := getattr(history, kind.key))}
