"""The rows of the sheets for what follows from a population."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields

from scbproj.model.names import name_key
from scbproj.problems import NOWHERE, Place


@dataclass(frozen=True)
class Line:
    """A row of any of the sheets. An empty label, `None`, means all persons, or every year."""

    name: str
    """The measure, the type of household or the level of education."""
    value: float
    ages: tuple[int, int | None] | None = None
    sex: str | None = None
    origin: str | None = None
    region: str | None = None
    year: int | None = None
    unit_cost: float | None = None
    currency: str | None = None
    facility: str | None = None
    """The school or home that has the places."""
    size: float | None = None
    """Persons in the household. The largest size may be a mean, such as 5.4."""
    rank: float | None = None
    """Orders the levels of education."""
    trend: float | None = None
    """The yearly relative change in a transition's probability."""
    used: bool = True
    place: Place = NOWHERE


Lines = tuple[Line, ...]


@dataclass(frozen=True)
class Derivations:
    """Each sheet's rows, also those that are switched off."""

    rates: Lines = ()
    institutions: Lines = ()
    headship: Lines = ()
    sizes: Lines = ()
    education: Lines = ()
    transitions: Lines = ()
    places: Lines = ()

    def sheets(self) -> Iterator[tuple[str, Lines]]:
        return ((field.name, getattr(self, field.name)) for field in fields(self))

    def in_use(self) -> "Derivations":
        """Only the rows that are switched on."""
        return Derivations(
            *(tuple(line for line in lines if line.used) for _, lines in self.sheets())
        )


def by_name(lines: Iterable[Line]) -> dict[str, list[Line]]:
    """Group rows by name, ignoring case and spacing. The key is the first row's spelling."""
    spelled: dict[str, str] = {}
    named: dict[str, list[Line]] = {}
    for line in lines:
        named.setdefault(spelled.setdefault(name_key(line.name), line.name), []).append(line)
    return named
