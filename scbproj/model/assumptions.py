"""Everything that a projection starts from."""

from dataclasses import dataclass, field

import numpy as np

from scbproj.catalogue import Word
from scbproj.model import rules
from scbproj.model.axes import FERTILE_AGES, OPEN_AGES, USUAL_FERTILE_AGES, Array
from scbproj.model.optional_sheets import OptionalSheets
from scbproj.problems import InputError, Problem, error, raise_errors

BOYS_SHARE = 0.5145

SCHEDULES = (
    "fertility",
    "death_risk",
    "emigration_risk",
    "immigrants",
    "naturalisation_risk",
    "net_migrants",
    "move_out_risk",
    "movers_in",
)
"""The fields that vary by year and age. `Rates` has the same names for one year's values."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Assumptions(OptionalSheets):
    """A start population and the schedules that carry it forward. Checked when made.

    `start` is `(origin, sex, age 0 … w)`, with one origin or two. Each schedule is
    `(year, origin, sex, age 0 … w + 1)`; `fertility` has a sex axis of length 1.

    The schedules share one year axis, `schedule_years`, which may reach outside the projected years
    at either end. Out there, NaN marks a year that a schedule does not have.
    """

    first_year: int
    last_year: int
    start: Array = field(repr=False)
    fertility: Array = field(repr=False)
    death_risk: Array = field(repr=False)
    emigration_risk: Array = field(repr=False)
    immigrants: Array = field(repr=False)
    naturalisation_risk: Array | None = field(default=None, repr=False)
    net_migrants: Array | None = field(default=None, repr=False)
    move_out_risk: Array | None = field(default=None, repr=False)
    """The risk of moving to the rest of the country."""
    movers_in: Array | None = field(default=None, repr=False)
    """Persons who move in from the rest of the country."""
    emigration_factor: Array | None = field(default=None, repr=False)
    """`(year,)`: the factor k on the foreign-born's emigration risks."""
    earlier_years: int = 0
    """How many years the schedules hold before `first_year`."""
    fertile_ages: range = USUAL_FERTILE_AGES
    boys_share: float = BOYS_SHARE
    foreign_child_share: float = 0.0
    """The share of foreign mothers' children who are foreign, where origin is citizenship."""
    title: str = ""

    def __post_init__(self) -> None:
        for name in ("start", "emigration_factor", *SCHEDULES):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, _frozen(getattr(self, name)))
        raise_errors(self._shape_problems())
        flaws = rules.errors(self.arrays(), self.projected)
        problems = [self._located(flaw) for flaw in flaws]
        problems += rules.setting_errors(self.boys_share, self.foreign_child_share).values()
        if problems:
            raise InputError(problems)

    @property
    def years(self) -> range:
        """The projected years."""
        return range(self.first_year, self.last_year + 1)

    @property
    def schedule_years(self) -> range:
        """The years along the schedules' first axis."""
        earliest = self.first_year - self.earlier_years
        return range(earliest, earliest + len(self.death_risk))

    @property
    def projected(self) -> slice:
        """Picks the projected years out of a schedule."""
        return slice(self.earlier_years, self.earlier_years + len(self.years))

    @property
    def open_age(self) -> int:
        return int(self.start.shape[-1]) - 1

    @property
    def origins(self) -> int:
        return int(self.start.shape[0])

    def arrays(self) -> dict[str, Array]:
        """The start population, the schedules and the factor that are present, by field name."""
        names = ("start", *SCHEDULES, "emigration_factor")
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}

    def _shape_problems(self) -> list[Problem]:
        start = self.start
        if start.ndim != 3 or start.shape[0] not in (1, 2) or start.shape[1] != 2:
            return [
                error("model.shape", name="start", found=str(start.shape), wanted="(1|2, 2, …)")
            ]
        if self.open_age not in OPEN_AGES:
            return [error("model.open_age", age=self.open_age, allowed=OPEN_AGES)]
        if self.last_year < self.first_year:
            return [error("model.years_reversed", first=self.first_year, last=self.last_year)]
        if self.earlier_years < 0 or self.last_year not in self.schedule_years:
            return [error("model.years_not_held", held=self.schedule_years, years=self.years)]
        problems = []
        for name, values in self.arrays().items():
            sexes = 1 if name == "fertility" else 2
            wanted: tuple[int, ...] = (
                len(self.schedule_years),
                self.origins,
                sexes,
                self.open_age + 2,
            )
            wanted = {"start": start.shape, "emigration_factor": wanted[:1]}.get(name, wanted)
            if values.shape != wanted:
                found = str(values.shape)
                problems.append(error("model.shape", name=name, found=found, wanted=str(wanted)))
        return problems or self._structure_problems()

    def _structure_problems(self) -> list[Problem]:
        problems = []
        ages = self.fertile_ages
        outside = np.delete(np.nan_to_num(self.fertility), np.s_[ages.start : ages.stop], axis=-1)
        if not ages or ages[0] not in FERTILE_AGES or ages[-1] not in FERTILE_AGES or outside.any():
            problems.append(error("model.fertile_ages", allowed=FERTILE_AGES))
        risk = self.naturalisation_risk
        by_origin = risk is not None or self.emigration_factor is not None
        if self.origins == 1 and (by_origin or self.foreign_child_share):
            problems.append(error("model.needs_origins"))
        elif risk is not None and np.nan_to_num(risk[:, 0]).any():
            problems.append(error("model.native_naturalised"))
        return problems

    def _located(self, flaw: rules.Flaw) -> Problem:
        index = tuple(int(i) for i in np.argwhere(flaw.where)[0])
        value = float(flaw.shown[index])
        where = Word("model.at_index", {"name": flaw.name, "index": str(list(index))})
        return error(flaw.code, where=where, value=value, **flaw.values)


def _frozen(values: Array) -> Array:
    """A copy that nobody can change after it has been checked."""
    result = np.array(values, dtype=np.float64)
    result.flags.writeable = False
    return result
