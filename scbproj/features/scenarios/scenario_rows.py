"""What a row on the scenario sheet says."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from scbproj.catalogue import LANGUAGES, Language, Word, say
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import SEXES, origin_names
from scbproj.model.names import name_key
from scbproj.problems import NOWHERE, Place

MAIN = ""
"""The name of the main projection, and of the rows that steer it."""


BUILDING = "building"
"""The component that changes the housing plan, before that is worked into the moves."""


class Component(NamedTuple):
    """The fields of `Rates` that a factor and a target multiply. `None` takes no such value."""

    by_factor: str | None
    by_target: str | None


COMPONENTS = {
    "fertility": Component("fertility", "fertility"),
    "mean_age": Component(None, "fertility"),
    "mortality": Component("death_risk", None),
    "life_expectancy": Component(None, "death_risk"),
    "immigration": Component("immigrants", "immigrants"),
    "emigration": Component("emigration_risk", "emigration_risk"),
    "net_migration": Component("net_migrants", "immigrants"),
    "moves_in": Component("movers_in", "movers_in"),
    "moves_out": Component("move_out_risk", "move_out_risk"),
    "net_moves": Component(None, "movers_in"),
    "net_total": Component(None, "movers_in"),
    "internal_in": Component("destinations", "destinations"),
    "internal_out": Component("internal_risk", "internal_risk"),
    "naturalisation": Component("naturalisation_risk", "naturalisation_risk"),
    "population": Component(None, "immigrants"),
    "population_by_moves": Component(None, "movers_in"),
    BUILDING: Component("housing", None),
}
BETWEEN_REGIONS = ("internal_in", "internal_out")
OF_WOMEN = ("fertility", "mean_age")
NOT_PERSONS = ("fertility", "mean_age", "life_expectancy")
"""The components whose targets are not numbers of persons."""


@dataclass(frozen=True, kw_only=True)
class Row:
    """One change to one component. It has a `factor`, a `target` or a `mean_years`.

    A row on building has a `factor`, a `delay` or both.
    """

    component: str
    scenario: str = MAIN
    factor: float | None = None
    target: float | None = None
    mean_years: int | None = None
    """A target that is the mean level of this many years before the first projected one."""
    path: tuple[tuple[int, float], ...] = ()
    """The years and levels of a row on the sheet of levels. The first is also the `target`."""
    delay: int | None = None
    """The years by which building is put off."""
    sex: int | None = None
    origin: int | None = None
    ages: AgeGroup | None = None
    regions: tuple[str, ...] = ()
    dwelling_types: tuple[str, ...] = ()
    projects: tuple[str, ...] = ()
    first_year: int | None = None
    """The first year that is changed; by default the first projected one."""
    full_year: int | None = None
    """The year when the full value is reached; by default the row's first."""
    last_year: int | None = None
    reason: str = ""
    on: bool = True
    places: Mapping[str, Place] = field(default_factory=dict, compare=False, repr=False)
    """The cell of each field and of each year in `path`, and under `""` the entire row."""

    def place(self, name: str = "") -> Place:
        return self.places.get(name, NOWHERE)

    def value_place(self, year: int) -> Place:
        """The cell with the value that the row heads for, or holds, in this year."""
        if not self.path:
            return self.place(self.kind)
        return self.place(str(next((y for y, _ in self.path if y >= year), self.path[-1][0])))

    @property
    def kind(self) -> str:
        """The field that holds the row's value."""
        if self.factor is not None:
            return "factor"
        if self.delay is not None:
            return "delay"
        return "target" if self.mean_years is None else "mean_years"

    @property
    def regional(self) -> bool:
        """Whether the row acts on regions only, and leaves the parent area as it is."""
        if self.component == BUILDING:
            return False
        return bool(self.regions) or self.component in BETWEEN_REGIONS

    @property
    def is_whole_area_target(self) -> bool:
        return self.kind in ("target", "mean_years") and not self.regional

    def years(self, projected: range) -> range:
        """The projected years that the row changes."""
        first = max(self.first_year or projected[0], projected[0])
        return range(first, min(self.last_year or projected[-1], projected[-1]) + 1)

    def describe(self, language: Language) -> str:
        """The row in plain words, as a sentence, and then the analyst's reason."""
        sentence = self.words()[language]
        reason = [say("scenarios.says_reason", language, reason=self.reason)] if self.reason else []
        return " ".join([f"{sentence}.", *reason])

    def words(self) -> Word:
        """What the row does, such as "Total fertility reaches 1.5 by 2035"."""
        if self.component == BUILDING:
            return self._building_words()
        kind = "factor" if self.factor is not None else "level"
        parts = {
            "what": Word(f"scenarios.{kind}_{self.component}"),
            "who": self._who(),
            "value": self._value(),
            "when": self._when(),
        }
        if self.path:
            return Word("levels.says", parts | self._path_words())
        return Word("scenarios.says", parts)

    def level_name(self) -> Word:
        """What a target is for, such as "Life expectancy (men)"."""
        parts = {"what": Word(f"scenarios.level_{self.component}"), "who": self._who()}
        return Word("levels.name", parts)

    def _path_words(self) -> dict[str, object]:
        (first, _), (last, level) = self.path[0], self.path[-1]
        later = "levels.says_later" if len(self.path) == 2 else "levels.says_many"
        held = "levels.says_held_until" if self.last_year else "levels.says_held"
        return {
            "year": first,
            "later": Word(later, {"year": last, "level": level}) if last > first else "",
            "held": Word(
                "levels.says_let_go" if self.last_year == last else held, {"year": self.last_year}
            ),
        }

    def _building_words(self) -> Word:
        """Describe a row on building. Its years pick out dwellings, so they precede the verb."""
        parts: dict[str, object] = {"who": self._who(), "when": self._when(), "years": self.delay}
        if self.factor == 0 and not self.full_year:
            return Word("scenarios.says_not_built", parts)
        if self.factor is None:
            return Word("scenarios.says_delayed", parts)
        code = "scenarios.says_built_and_delayed" if self.delay else "scenarios.says_built"
        return Word(code, parts | {"value": self._value()})

    def _who(self) -> Word | str:
        who: list[Word] = []
        if self.sex is not None:
            who.append(Word(f"scenarios.who_{SEXES[self.sex]}"))
        if self.origin is not None:
            who.append(Word(f"scenarios.who_{origin_names(2)[self.origin]}"))
        if self.ages:
            who.append(Word("scenarios.who_ages", {"ages": self.ages.span}))
        if self.regions:
            who.append(Word("scenarios.who_regions", {"regions": self.regions}))
        if self.dwelling_types:
            who.append(Word("scenarios.who_types", {"names": self.dwelling_types}))
        if self.projects:
            who.append(Word("scenarios.who_projects", {"names": self.projects}))
        return Word("scenarios.who", {"who": who}) if who else ""

    def _value(self) -> Word:
        if self.factor is None:
            if self.target is None:
                return Word("scenarios.is_mean", {"years": self.mean_years})
            unit = self.component if self.component in NOT_PERSONS else "persons"
            return Word(f"scenarios.is_{unit}", {"target": self.target})
        if self.factor in (0, 1):
            return Word("scenarios.is_same" if self.factor else "scenarios.is_nothing")
        way = "higher" if self.factor > 1 else "lower"
        return Word(f"scenarios.is_{way}", {"percent": abs(self.factor - 1) * 100})

    def _when(self) -> Word | str:
        first, last = self.first_year, self.last_year
        full = None if self.full_year == first else self.full_year
        full_years = range(full or first or 0, (last or 0) + 1)
        given = {"first": first, "full": full, "last": last}
        key = "_".join(name for name, year in given.items() if year)
        return Word(f"scenarios.when_{key}", {**given, "held": full_years}) if key else ""


@dataclass(frozen=True)
class Scenarios:
    """The rows of the sheets of levels and of scenarios, and the scenario with full results."""

    rows: tuple[Row, ...]
    chosen: str = MAIN

    @property
    def names(self) -> tuple[str, ...]:
        """The main projection, and then each scenario that has a row switched on."""
        return tuple(dict.fromkeys([MAIN, *(row.scenario for row in self.rows if row.on)]))

    def of(self, name: str) -> tuple[Row, ...]:
        """The rows of one scenario that are switched on."""
        return tuple(row for row in self.rows if row.on and row.scenario == name)

    def in_force(self) -> tuple[Row, ...]:
        """The rows behind the full results: the main projection's, and the chosen scenario's."""
        return self.of(MAIN) + (self.of(self.chosen) if self.chosen else ())


def label(name: str) -> Word | str:
    """A scenario's name as it is shown."""
    return name or Word("scenarios.main")


def scenario_key(name: str) -> str:
    """What is equal for two ways to write one name. The main projection's labels give `MAIN`."""
    mains = ("main", "huvudalternativet", *(say("scenarios.main", each) for each in LANGUAGES))
    return MAIN if name_key(name) in map(name_key, mains) else name_key(name)
