"""`Study`, the prepared history that every estimator takes, and `Estimated`, which it returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import numpy as np

from scbproj.catalogue import Word
from scbproj.estimation import single_ages
from scbproj.estimation.breaks import Breaks
from scbproj.estimation.counts import Counts, Flow, both_sexes
from scbproj.estimation.method import Method
from scbproj.estimation.modules import Breakdown, Module
from scbproj.estimation.official_round import Round
from scbproj.estimation.settings import Settings
from scbproj.model.axes import Array, interpolated_at, runs
from scbproj.model.history import History
from scbproj.problems import InputError, Problem, error, warning

if TYPE_CHECKING:
    from scbproj.estimation.parity import Cohorts

Data = TypeVar("Data", bound=Module)

MISMATCH = 0.02
"""How far a module's parts may sum from the history's own total without a warning."""


class Estimated(NamedTuple):
    """One of the assumptions' schedules."""

    projected: Array
    """`(projected year, origin, sex, age 0 … w + 1)`. One origin serves both."""
    per_person: Array | None = None
    """For net migration: what each person in a cohort adds to `projected`."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Study:
    """A history made ready for estimating, and what the estimators have to say of it."""

    history: History
    settings: Settings
    years: range
    """The projected years."""
    start: Array
    counts: Counts
    """What is estimated from: the years that are not left out, chain-linked over any breaks."""
    observed: Mapping[str, Flow]
    """The flows as they were counted, in all years."""
    breaks: Breaks
    reference: Mapping[str, Flow]
    """The country's flows, with both origins together."""
    official: Round | None = None
    events_balance: bool = True
    """Whether the events explain the change in population in the base years."""
    problems: list[Problem] = field(default_factory=list)
    reasons: dict[str, list[Word]] = field(default_factory=dict)
    """Sentences for the sheet of reasons, by topic. They are only written, and decide nothing."""
    modules: list[str] = field(default_factory=list)
    cohorts: list["Cohorts"] = field(default_factory=list)

    @property
    def method(self) -> Method:
        return self.settings.constants

    @property
    def open_age(self) -> int:
        return int(self.start.shape[-1]) - 1

    @property
    def origins(self) -> int:
        return len(self.start)

    @property
    def own_round(self) -> Round | None:
        """An office's projection for this very area, if the method follows it as it is."""
        is_followed = self.official and self.official.is_own and self.method.follows_whole_round
        return self.official if is_followed else None

    def observed_in_rounds_area(self, name: str) -> Flow | None:
        """The observed flow of the area that the official round is for: this, or its country."""
        is_own = self.official and self.official.is_own
        return (self.counts.flows if is_own else self.reference).get(name)

    def past_totals(self) -> dict[int, float]:
        """The total population in the years that its trend is measured over, chain-linked."""
        stocks, base = self.counts.stocks, self.years[0] - 1
        years = range(base - max(self.method.trend_spans), base + 1)
        links = dict(zip(years, self.breaks.links(years)[:, 0], strict=True))
        return {y: float(stocks.at_end_of(y).sum() * links[y]) for y in years if stocks.reaches(y)}

    @property
    def first_year_by_cause(self) -> int:
        """The first year whose change in mortality goes by cause of death, if causes are given."""
        usual = self.years[0] + self.method.years_before_causes
        return max(self.settings.causes_from or usual, self.years[0] + 1)

    def explain_given(self, topic: str, by_year: Mapping[int, object]) -> None:
        """Say that a published projection is followed, and what happens after its last year."""
        self.explain(topic, "given", last=min(max(by_year), self.years[-1]))
        if max(by_year) < self.years[-1]:
            self.explain(topic, "held_after", last=max(by_year))

    def explain(self, topic: str, reason: str, /, **values: object) -> None:
        """Add a sentence from the catalogue's `reasons` to what is said of a topic."""
        self.reasons.setdefault(topic, []).append(Word(f"reasons.{reason}", values))

    def use(self, kind: type[Data]) -> Data | None:
        """A module's data, if the history has them, recorded as used."""
        data: Data | None = getattr(self.history, kind.key)
        if data:
            self.modules.append(data.key)
        return data

    def parts(self, data: Breakdown, measure: str, total: Flow, count: int) -> dict[str, Flow]:
        """Each part of a flow, in the last `count` years that all of them have."""
        yearly = {
            n: single_ages.counts(measure, part, self.open_age) for n, part in data.parts.items()
        }
        years = tuple(y for y in total.years if all(y in own for own in yearly.values()))[-count:]
        if not years:
            raise InputError([error("estimate.no_common_year", data.place, years=span(total))])
        total, parts = total.during(years), {}
        for name, own in yearly.items():
            events = np.stack([own[year] for year in years]).sum(axis=1, keepdims=True)
            if measure == "deaths" and events.shape[2] == 1:
                raise InputError([error("estimate.no_sex", data.place, measure=name)])
            events = (
                events.sum(axis=2, keepdims=True) if measure == "births" else both_sexes(events)
            )
            parts[name] = Flow(years, events, total.at_risk)
        found, wanted = sum(part.events.sum() for part in parts.values()), total.events.sum()
        if abs(found - wanted) > MISMATCH * wanted:
            values = {"found": float(found), "wanted": float(wanted), "years": runs(years)}
            self.problems.append(warning("estimate.parts_differ", data.place, **values))
        return parts

    def national(self, name: str, years: tuple[int, ...]) -> Flow | None:
        """The country's flow in just these years, if it is known in all of them."""
        flow = self.reference.get(name)
        return flow.during(years) if flow and set(years) <= set(flow.years) else None

    def progress(self) -> Array:
        """`(year, 1, 1, 1)`: how much of the way to the long-run level each year has come."""
        steps = np.arange(1, len(self.years) + 1) / self.settings.transition_years
        return np.minimum(steps, 1.0).reshape(-1, 1, 1, 1)

    @property
    def long_run_year(self) -> int:
        return self.years[0] + self.settings.transition_years - 1

    def interpolated(self, by_year: Mapping[int, Array]) -> Array:
        """A value for each projected year: linear between the given years, and constant outside."""
        years, values = list(by_year), np.stack(list(by_year.values()))
        return np.stack([interpolated_at(year, years, values) for year in self.years])


def span(flow: Flow) -> list[range]:
    """The flow's years, as messages show them."""
    return runs(flow.years)
