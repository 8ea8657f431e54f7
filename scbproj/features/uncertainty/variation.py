"""How far each component's level may deviate from its assumption.

The deviation follows

    x[t] = persistence · x[t − 1] + spread · (a standard normal draw)

which is a random walk where the persistence is 1. `x` is the logarithm of a factor on the
component; for net migration, which may be 0 or negative, it is a share of the population.
In the base year `x` is 0 on average, with the standard deviation `gap`. A lasting shift, drawn
once for each path, is added to `x`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from scbproj.catalogue import Word
from scbproj.features.uncertainty.event_chance import HIDDEN_MOVES
from scbproj.features.uncertainty.migration_error import (
    NO_ERROR,
    MigrationError,
    migration_error,
    net_flows,
)
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, WOMEN, Array, aged, emigration_with_factor
from scbproj.model.history import MIGRATION_SIGNS
from scbproj.model.outcome import Outcome
from scbproj.problems import Problem, note

Basis = Literal["stated", "history", "default"]


class Component(NamedTuple):
    schedule: str
    """The field of `Assumptions` and `Rates` that varies."""
    spread: float
    persistence: float
    shift: float = 0.0


COMPONENTS = {
    "fertility": Component("fertility", 0.035, 0.95, shift=0.1),
    "mortality": Component("death_risk", 0.025, 1.0),
    "immigration": Component("immigrants", 0.2, 0.85),
    "emigration": Component("emigration_risk", 0.12, 0.85),
    "moves_in": Component("movers_in", 0.035, 0.8),
    "moves_out": Component("move_out_risk", 0.04, 0.9),
    "net_migration": Component("net_migrants", 0.0015, 0.8),
}
"""The defaults. Those of domestic moves are the rounded medians of twelve Swedish cities in
2010–2025. The others are chosen, of the size that Sweden's own yearly changes have. The shift is
fitted to past errors."""
SHIFT_YEARS = 5
"""A lasting shift is reached in a straight line over so many years."""

MIGRATION = {
    "immigration": ("immigration",),
    "emigration": ("emigration",),
    "moves_in": ("moves_in", "internal_in"),
    "moves_out": ("moves_out", "internal_out"),
    "net_migration": ("net_migration",),
}
"""The components of migration, with the flows of an `Outcome` that count them."""
NET_FLOW_YEARS = 5
"""An area's net flows are the mean of so many projected years."""

SMALL_POPULATION = 200_000
"""Below this, chance in the events is included unless the analyst says otherwise."""
FEWEST_YEARS = 10
LARGEST_SPREAD = 0.5
_MOST_PERSISTENT = 0.95


class Stated(NamedTuple):
    """What the analyst says of one component. `None` leaves it to the history or the default."""

    included: bool | None = None
    spread: float | None = None
    persistence: float | None = None

    @property
    def fixes_spread(self) -> bool:
        return self.included is False or self.spread is not None


@dataclass(frozen=True)
class Uncertainty:
    """What the analyst has stated on the sheet."""

    components: Mapping[str, Stated] = field(default_factory=dict)
    """By the names in `COMPONENTS`."""
    chance: bool | None = None


class Process(NamedTuple):
    spread: float
    persistence: float
    spread_basis: Basis = "stated"
    persistence_basis: Basis = "stated"
    years: range = range(0)
    """The years that were used, where a basis is the history."""
    gap: float = 0.0
    """How far the first assumed level lies from the last observed one. Either may prove right."""
    shift: float = 0.0
    """The standard deviation of the lasting shift."""

    @property
    def bases(self) -> list[Basis]:
        """Where the spread came from, and where the persistence did if that is another source."""
        is_walk = (self.persistence, self.persistence_basis) == (1, "default")
        if is_walk or not self.spread or self.persistence_basis == self.spread_basis:
            return [self.spread_basis]
        return [self.spread_basis, self.persistence_basis]


@dataclass(frozen=True)
class Variation:
    """The random processes and errors by which an area's paths differ."""

    processes: Mapping[str, Process]
    """For the components that the assumptions have."""
    chance: bool = False
    """Whether the events themselves are drawn at random."""
    chance_basis: Basis = "stated"
    migration_error: MigrationError = NO_ERROR
    housing_spread: float = 0.0
    """The relative standard deviation of the persons whom the housing plan adds."""

    def notes(self) -> list[Problem]:
        """Notes on the parameters that the analyst did not state."""
        notes = []
        for basis in ("history", "default"):
            names = [
                Word(f"uncertainty.of_{name}")
                for name, process in self.processes.items()
                if process.spread and basis in process.bases
            ]
            if names:
                notes.append(note(f"uncertainty.from_{basis}", names=names))
        if any(self.migration_error):
            notes.append(note("uncertainty.from_errors"))
        if self.chance_basis == "default":
            code = "uncertainty.chance_on" if self.chance else "uncertainty.chance_off"
            notes.append(note(code, limit=SMALL_POPULATION))
        return notes


class RegionalVariation(NamedTuple):
    """Each region's own variation, in addition to the parent area's."""

    migration_errors: tuple[MigrationError, ...]
    moves_in: Process
    """From the other regions."""
    moves_out: Process
    chance: bool


def variation_of(assumptions: Assumptions, given: Assumptions | None = None) -> Variation:
    """An area's variation: as the sheet states it, or as the earlier years show, or else by
    default.

    `given` are the assumptions before the housing plan and the scenario rows. The gap is measured
    on them, since a deliberate change says nothing of the uncertainty.
    """
    option = assumptions.uncertainty or Uncertainty()
    processes = {}
    for name, component in COMPONENTS.items():
        schedule = getattr(assumptions, component.schedule)
        if schedule is None or not schedule[assumptions.projected].any():
            continue
        stated = option.components.get(name, Stated())
        processes[name] = _process(given or assumptions, name, stated)
    persons = float(assumptions.start.sum())
    moves = {
        name: float(
            abs(_events(assumptions, COMPONENTS[name].schedule)[assumptions.projected]).sum()
        )
        for name in processes
        if name in MIGRATION
    }
    flows = assumed_net_flows(given or assumptions)
    error = migration_error(persons, flows, _unstated_share(moves, option))
    housing = assumptions.housing_effect.spread if assumptions.housing_effect else 0.0
    if option.chance is None:
        return Variation(processes, persons < SMALL_POPULATION, "default", error, housing)
    return Variation(processes, option.chance, "stated", error, housing)


def assumed_net_flows(assumptions: Assumptions) -> float:
    """The `net_flows` that the first projected years' schedules give in the start population."""
    net = np.zeros(assumptions.open_age + 2)
    for name, sign in MIGRATION_SIGNS.items():
        if getattr(assumptions, schedule := COMPONENTS[name].schedule) is not None:
            events = _events(assumptions, schedule)[assumptions.projected][:NET_FLOW_YEARS]
            net += sign * events.mean(axis=0).sum(axis=(0, 1))
    return net_flows(net, float(assumptions.start.sum()))


def regional_variation(assumptions: Assumptions, regions: Outcome) -> RegionalVariation:
    """Each region's own variation, from the parent area's sheet and the regions' sizes and
    moves.
    """
    option = assumptions.uncertainty or Uncertainty()
    flows = regions.arrays()
    moves = {
        name: sum(float(abs(flows[flow]).sum()) for flow in counted if flow in flows)
        for name, counted in MIGRATION.items()
    }
    unstated, sizes = _unstated_share(moves, option), regions.population[0].sum(axis=PERSONS)
    moves_in, moves_out = (
        _as_stated(_default(COMPONENTS[name]), option.components.get(name, Stated()))
        for name in ("moves_in", "moves_out")
    )
    chance = bool(sizes.min() < SMALL_POPULATION) if option.chance is None else option.chance
    net = np.zeros((len(sizes), regions.population.shape[-1]))
    for name, counted in MIGRATION.items():
        for flow in (each for each in counted if each in flows):
            yearly = flows[flow][:NET_FLOW_YEARS].mean(axis=0)
            net += MIGRATION_SIGNS[name] * yearly.sum(axis=(1, 2))
    errors = (
        migration_error(size, net_flows(own, size), unstated)
        for size, own in zip(sizes, net, strict=True)
    )
    return RegionalVariation(tuple(errors), moves_in, moves_out, chance)


def _unstated_share(moves: Mapping[str, float], option: Uncertainty) -> float:
    """The share of all moves that are of components whose spread the analyst has left open."""
    stated = {name for name, said in option.components.items() if said.fixes_spread}
    unstated = sum(persons for name, persons in moves.items() if name not in stated)
    return unstated / sum(moves.values()) if unstated else 0.0


def _process(assumptions: Assumptions, name: str, stated: Stated) -> Process:
    default = COMPONENTS[name]
    levels, by_chance = _levels(assumptions, default.schedule)
    process = _estimated(levels[:-1], by_chance, default, assumptions.first_year)
    process = process._replace(shift=default.shift)
    if len(levels) > 1:
        gap = max((levels[-1] - levels[-2]) ** 2 - by_chance, 0.0) ** 0.5
        process = process._replace(gap=min(float(gap), LARGEST_SPREAD))
    return _as_stated(process, stated)


def _default(component: Component) -> Process:
    return Process(component.spread, component.persistence, "default", "default")


def _as_stated(process: Process, stated: Stated) -> Process:
    if stated.persistence is not None:
        process = process._replace(persistence=stated.persistence, persistence_basis="stated")
    spread = 0.0 if stated.included is False else stated.spread
    if spread is not None:
        process = process._replace(spread=spread, spread_basis="stated", gap=0.0, shift=0.0)
    return process


def _estimated(levels: Array, by_chance: float, default: Component, first_year: int) -> Process:
    """Fit a first-order autoregressive process to the observed levels.

    Gives the default if they are too few, too noisy or too smooth.
    """
    if len(levels) >= FEWEST_YEARS:
        is_walk = default.persistence == 1
        persistence = 1.0 if is_walk else _persistence(levels, by_chance)
        shocks = float(np.var(levels[1:] - persistence * levels[:-1], ddof=1))
        noise = (1 + persistence**2) * by_chance
        spread = min(max(shocks - noise, 0.0) ** 0.5, LARGEST_SPREAD)
        if shocks >= 2 * noise and spread >= default.spread / 5:
            years = range(first_year - len(levels), first_year)
            return Process(
                spread, persistence, "history", "default" if is_walk else "history", years
            )
    return _default(default)


def _persistence(levels: Array, by_chance: float) -> float:
    """The first autocorrelation, with Kendall's correction for its bias in a short series."""
    centred = levels - levels.mean()
    variance = centred[:-1] @ centred[:-1] - (len(levels) - 1) * by_chance
    found = centred[1:] @ centred[:-1] / variance if variance > 0 else 0.0
    return float(np.clip(found + (1 + 3 * found) / len(levels), 0, _MOST_PERSISTENT))


def _levels(assumptions: Assumptions, schedule: str) -> tuple[Array, float]:
    """The unbroken years' levels up to the first projected one, and their variance by chance."""
    events = _events(assumptions, schedule)[: assumptions.earlier_years + 1].sum(axis=PERSONS)
    persons = assumptions.start.sum()
    is_net = schedule == "net_migrants"
    usable = np.isfinite(events) if is_net else events > 0
    events = events[len(events) - int(usable[::-1].cumprod().sum()) :]
    if not (len(events) and persons):
        return events[:0], 0.0
    if is_net:
        hidden = HIDDEN_MOVES if assumptions.move_out_risk is None else 0.0
        return events / persons, 2 * hidden / persons
    return np.log(events), float(np.mean(1 / events))


def _events(assumptions: Assumptions, schedule: str) -> Array:
    """What each year's schedule would give in the start population."""
    values = getattr(assumptions, schedule).copy()
    cohorts = aged(assumptions.start)
    if schedule == "fertility":
        values *= cohorts[:, WOMEN:]
    elif schedule.endswith("_risk"):
        values *= cohorts
    if schedule == "emigration_risk" and assumptions.emigration_factor is not None:
        values = emigration_with_factor(values, assumptions.emigration_factor)
    return np.asarray(values)
