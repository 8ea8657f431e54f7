"""A regional history by today's regions, with moves inside the parent area told from others.

An office counts as a region's domestic moves all those across its border. Only those that also
cross the parent area's border are the parent area's.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from scbproj.estimation import single_ages
from scbproj.estimation.stocks import DATES
from scbproj.features.regions.estimating.mergers import Recoding, merged, summed
from scbproj.features.regions.estimating.move_data import (
    MOST_REPORTED,
    OLDEST,
    Moves,
    Route,
)
from scbproj.model.axes import PERSONS
from scbproj.model.history import History, Observed
from scbproj.problems import NOWHERE, InputError, Problem, error, note, raise_errors, warning

MOVES = ("moves_in", "moves_out")
SAME, BALANCED = 0.001, 0.03
"""How little moves in and out differ, in ten-year age groups, to be surely or likely the same."""
NOISE = 0.05
"""The share by which two tables of the same moves may differ."""


@dataclass(frozen=True, eq=False)
class InternalMoves:
    """In a prepared history: the moves that stay inside the parent area."""

    codes: tuple[str, ...]
    """Today's regions."""
    measures: dict[str, Observed]
    """`moves_in` and `moves_out` by region, or nothing if they are not known."""
    routes: Moves | None
    """The same moves, if both their ends are known."""
    problems: tuple[Problem, ...]


def prepared(history: History, stay_inside: bool | None = None, *, closed: bool = False) -> History:
    """The history with only the parent area's domestic moves, and any `InternalMoves` apart.

    `stay_inside` is the analyst's word on moves that have no routes, and `closed` says that the
    parent area has no domestic moves. Without either, the balance decides.
    """
    recoding = Recoding(history)
    measures = merged(history.measures, recoding)
    codes = next((measures[name].regions for name in DATES if name in measures), ("",))
    for name, measure in measures.items():
        if measure.regions != codes and {*measure.regions} == {*codes}:
            measures[name] = summed(measure, measure.regions, codes)
    totals = {n: measures[n] for n in MOVES if n in measures and len(measures[n].regions) > 1}

    inside: dict[str, Observed] = {}
    routes, problems = None, []
    if (moves := history.moves) is not None:
        routes = _recoded(moves, recoding)
        for end, name in enumerate(reversed(MOVES)):
            ends = [route[end] for route in routes.routes]
            if name in measures and measures[name].regions == codes:
                measures[name] = _less(name, totals[name], summed(routes.counts, ends, codes))
            crossing = [route[end] if route[0] != route[1] else None for route in routes.routes]
            inside[name] = summed(routes.counts, crossing, codes)
    elif len(totals) == 2:
        counts = {name: float(np.nansum(total.totals())) for name, total in totals.items()}
        imbalance = _imbalance(*totals.values())
        balanced = imbalance <= BALANCED
        guessed = stay_inside is None and not closed and imbalance > SAME
        if (balanced or closed) if stay_inside is None else stay_inside:
            inside = {name: measures.pop(name) for name in MOVES}
        if guessed:
            problems.append(warning(f"regional.guessed_{'in' if inside else 'out'}side", **counts))
        elif inside and not balanced:
            problems.append(warning("regional.taken_as_inside", **counts))
        elif inside:
            problems.append(note("regional.all_inside", **counts))
        if inside and history.mergers is not None:
            problems.append(note("regional.merged_moves_stay"))
    if all(name in measures and not np.nansum(measures[name].values) for name in MOVES):
        del measures["moves_in"], measures["moves_out"]
    elif closed and "moves_in" in measures:
        problems.append(warning("regional.outside_unused"))

    inside = {name: moved for name, moved in inside.items() if moved.regions == codes}
    both_ends = routes if routes and all(map(all, routes.routes)) else None
    parts = InternalMoves(codes, inside, both_ends, tuple(problems)) if len(codes) > 1 else None
    return replace(
        history, measures=measures, moves=None, mergers=None, inside=parts or history.inside
    )


def _recoded(moves: Moves, recoding: Recoding) -> Moves:
    """The routes between today's regions. One within a region ends where it begins."""
    today = {typed: recoding.today(typed) for route in moves.routes for typed in route if typed}
    unknown = [typed for typed, code in today.items() if code is None][:MOST_REPORTED]
    raise_errors(error("regional.unknown", moves.places.get(t, NOWHERE), found=t) for t in unknown)
    routes: Sequence[Route] = [(today.get(a) or "", today.get(b) or "") for a, b in moves.routes]
    # A move that was inside one region even then is in none of the office's counts.
    crossed = [recoding.spelled(a) != recoding.spelled(b) for a, b in moves.routes]
    counts = replace(moves.counts, values=moves.counts.values * np.reshape(crossed, (-1, 1, 1, 1)))
    return replace(moves, routes=tuple(routes), counts=counts)


def _imbalance(arrived: Observed, left: Observed) -> float:
    """How far the moves in and out differ by age, as a share of them, in the years with both."""
    yearly = [single_ages.counts(MOVES[0], measure, OLDEST) for measure in (arrived, left)]
    years = yearly[0].keys() & yearly[1].keys()
    by_age = np.zeros((2, OLDEST + 1))
    for year in years:
        by_age += [counts[year].sum(axis=(0, 1)) for counts in yearly]
    groups = np.add.reduceat(by_age, range(0, OLDEST, 10), axis=-1)
    return float(np.abs(groups[0] - groups[1]).sum() / max(groups.sum() / 2, 1))


def _less(name: str, total: Observed, inside: Observed) -> Observed:
    """The moves across the parent area's border, by single age, in the years that both have."""
    everyone, within = (
        single_ages.counts(name, m, OLDEST, by_region=True) for m in (total, inside)
    )
    years = tuple(sorted(everyone.keys() & within.keys()))
    if not years:
        raise InputError([error("regional.no_common_year")])
    crossing, staying = (np.stack([counts[y] for y in years]) for counts in (everyone, within))
    for axis in (-3, -2):
        if staying.shape[axis] > crossing.shape[axis]:
            staying = staying.sum(axis=axis, keepdims=True)
    if staying.shape != crossing.shape:  # they are split like the office's count of the same age
        unsplit = tuple(axis for axis in (-3, -2) if staying.shape[axis] == 1)
        weights = crossing + 1e-9
        staying = staying * weights / weights.sum(axis=unsplit, keepdims=True)
    given, wanted = crossing.sum(axis=PERSONS), staying.sum(axis=PERSONS)
    for year, region in np.argwhere(wanted > given * (1 + NOISE) + 5)[:1].tolist():
        counts = {"inside": wanted[year, region], "total": given[year, region]}
        where = {"region": total.regions[region], "year": years[year]}
        raise InputError([error(f"regional.too_few_{name}", **where, **counts)])
    # Ages that come out below 0 take from the others, so that each region keeps its balance.
    rest = np.maximum(crossing - staying, 0.0)
    rest *= (np.maximum(given - wanted, 0) / np.maximum(rest.sum(axis=PERSONS), 1e-9))[
        ..., None, None, None
    ]
    rest[rest < 1e-6] = 0
    return Observed(values=rest, years=years, ages=tuple(range(OLDEST + 1)), regions=total.regions)
