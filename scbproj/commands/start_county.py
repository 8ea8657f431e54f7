"""A county's history, divided among its municipalities so that they sum to the county's own counts.

A municipality's domestic moves are all those across its border. The county's are only those across
the county's border, so the difference is the moves between its municipalities.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from scbproj.catalogue import Word
from scbproj.commands.import_tables import import_tables
from scbproj.estimation.settings import Settings
from scbproj.features.regions.estimating.move_data import Moves
from scbproj.formats.book import File
from scbproj.importing import swedish_regions
from scbproj.importing.hints import Hints
from scbproj.importing.service.dwelling_tables import (
    has_completed_dwellings,
    has_existing_dwellings,
)
from scbproj.importing.service.fetching import (
    PARTS_USED,
    Municipalities,
    fetch_municipalities,
    left_out,
)
from scbproj.importing.service.transport import Transport
from scbproj.importing.table import Table
from scbproj.model.axes import PERSONS, Array, ratio
from scbproj.model.history import NATION, History, Observed, noise
from scbproj.problems import InputError, Problem, Progress, note, warning

MOST_REGION_YEARS = 750
"""Municipalities times years. A longer history would not fit in a workbook that we can read."""
_MOVES = ("moves_out", "moves_in")
_TOLERANCE = 0.0005
"""The share by which two tables may differ, beyond SCB's noise. Any municipality is larger."""
_REGION, _ORIGIN = 1, 2
"""Axes of the counts."""


def is_county(history: History) -> bool:
    """Whether the history is that of one county, which has more than one municipality."""
    code = _county_code(history)
    return code != NATION and len(swedish_regions.municipalities_of(code)) > 1


def divided(
    county: History,
    files: Sequence[File],
    hints: Hints,
    progress: Progress | None,
    transport: Transport | None,
) -> tuple[History, list[Problem]]:
    """The municipalities are fetched from SCB, unless `files` are given, which may lack them."""
    code = _county_code(county)
    if files:
        try:
            found = _in_files(code, files, hints)
        except InputError as refused:
            return county, [left_out("county.unreadable", refused)]
    else:
        first_year = min(observed.years[0] for observed in county.measures.values())
        progress = progress or (lambda done, total: None)
        found = fetch_municipalities(code, first_year, date.today().year, progress, transport)
    if not found.history.measures:
        return county, []
    history, problems = with_municipalities(county, found.history, found.other_counties)
    # The sums are checked against the county's. Among so many, noise alone makes a few stand out.
    warnings = [
        problem
        for problem in found.problems
        if problem.severity == "warning" and problem.code != "import.parts_used"
    ]
    return history, [*warnings, *problems]


def _counts_only(table: Table) -> Table | None:
    return None if has_completed_dwellings(table) or has_existing_dwellings(table) else table


def _county_code(history: History) -> str:
    population = history.measures.get("population")
    return (swedish_regions.code_of(population.regions[0]) or "") if population else ""


def _in_files(county: str, files: Sequence[File], hints: Hints) -> Municipalities:
    found = import_tables(files, replace(hints, totals=PARTS_USED), set_aside=_counts_only).value
    wanted = swedish_regions.municipalities_of(county)
    measures = {}
    for name, observed in found.history.measures.items():
        if codes := [code for code in observed.regions if swedish_regions.code_of(code) in wanted]:
            measures[name] = observed.part(observed.years, codes)
    kept = {code for observed in measures.values() for code in observed.regions}
    names = {code: name for code, name in found.history.region_names.items() if code in kept}
    of_the_county = ("import.nested", "import.projection_unused")
    problems = [problem for problem in found.problems if problem.code not in of_the_county]
    return Municipalities(History(measures=measures, region_names=names), problems)


def with_municipalities(
    county: History, municipalities: History, other_counties: Mapping[str, Observed]
) -> tuple[History, list[Problem]]:
    """The county stays undivided if the municipalities' population does not sum to its own.

    `other_counties` has the municipalities' moves across the county's border, if they are known.
    """
    population = municipalities.measures.get("population")
    codes = population.regions if population else ()
    years = {
        name: _agreeing_years(own, municipalities.measures.get(name), codes, name in _MOVES)
        for name, own in county.measures.items()
    }
    if not years.get("population"):
        return county, [warning("county.incomplete", codes=list(codes))]
    most_years = MOST_REGION_YEARS // len(codes)
    is_cut = len(years["population"]) > most_years
    moves_years = min((years.get(name, ()) for name in _MOVES), key=len)
    years |= {name: moves_years for name in _MOVES if name in years}

    measures, problems = dict(county.measures), []
    inside, is_counted = {}, True
    for name, own in county.measures.items():
        measure = Word(f"measure.{name}")
        if not years[name]:
            problems.append(warning("county.undivided", measure=measure))
            continue
        if years[name] != own.years:
            problems.append(warning("county.fewer_years", measure=measure, year=years[name][0]))
        own = own.part(years[name][-most_years:], own.regions)
        parts = municipalities.measures[name].part(own.years, codes)
        if name in _MOVES:
            counted = _border_moves(own, parts, other_counties.get(name))
            is_counted &= counted is not None
            weights = parts.values if counted is None else counted
            measures[name], inside[name] = _all_and_inside(own, parts, weights)
        else:
            measures[name] = _fitted(own, parts)
    problems += [
        warning("county.unused", measure=Word(f"measure.{name}"))
        for name in municipalities.measures
        if name not in county.measures
    ]
    problems.append(note("county.divided", count=len(codes)))
    if is_cut:
        problems.append(note("county.latest_years", count=most_years))

    history = replace(
        county,
        measures=measures,
        region_names={**county.region_names, **municipalities.region_names},
        sources=tuple(dict.fromkeys([*county.sources, *municipalities.sources])),
    )
    if inside and all(moved.values.any() for moved in inside.values()):
        history = replace(history, moves=_by_one_end(inside))
        persons = round(float(inside["moves_out"].totals()[-1]))
        problems.append(note("county.moves", persons=persons, year=moves_years[-1]))
        if not is_counted:
            problems.append(note("county.same_share"))
    elif inside:
        history = replace(
            history, settings=replace(history.settings or Settings(), moves_inside=False)
        )
    return history, problems


def _agreeing_years(
    county: Observed, parts: Observed | None, codes: tuple[str, ...], may_exceed: bool = False
) -> tuple[int, ...]:
    """The county's latest years, as far back as every municipality's counts agree with them."""
    if parts is None or set(parts.regions) != set(codes) or _layout(parts) != _layout(county):
        return ()
    sums = dict(zip(parts.years, parts.totals(), strict=True))
    totals = county.totals()
    allowed = _TOLERANCE * totals + noise(county.years, parts.values[0].size)
    agreeing: list[int] = []
    for year, total, limit in reversed([*zip(county.years, totals, allowed, strict=True)]):
        if year not in sums or np.isnan(parts.values[parts.years.index(year)]).any():
            break
        excess = sums[year] - total
        if excess < -limit or (excess > limit and not may_exceed):
            break
        agreeing.insert(0, year)
    return tuple(agreeing)


def _layout(observed: Observed) -> object:
    return observed.spans, observed.values.shape[2:], observed.age_basis, observed.period


def _fitted(county: Observed, parts: Observed) -> Observed:
    """From 2025, each count has a noise of its own. The county's has less than their sum."""
    unknown = None
    if county.unknown_age is not None:
        no_counts = np.zeros(parts.values.shape[:-1])
        counts = no_counts if parts.unknown_age is None else np.nan_to_num(parts.unknown_age)
        unknown = _in_whole_persons(county.unknown_age, counts)
    return replace(
        parts, values=_in_whole_persons(county.values, parts.values), unknown_age=unknown
    )


def _border_moves(county: Observed, parts: Observed, counted: Observed | None) -> Array | None:
    """The municipalities' counted moves across the county's border, where they sum to its own.

    In earlier years, all their domestic moves stand in.
    """
    if counted is None:
        return None
    counted = replace(counted, values=counted.values.sum(axis=_ORIGIN, keepdims=True))
    years = _agreeing_years(county, counted, parts.regions)
    if not years:
        return None
    return np.concatenate([parts.values[: -len(years)], counted.part(years, parts.regions).values])


def _all_and_inside(county: Observed, parts: Observed, weights: Array) -> tuple[Observed, Observed]:
    """Each municipality's moves across its border, and those of them that stay in the county.

    The county's own moves are shared out by the weights.
    """
    outside = np.nan_to_num(_shared(county.values, weights))
    # Noise can leave an age below 0. It takes from the others, so that the year's sum is kept.
    rest = parts.values - outside
    inside = np.maximum(rest, 0)
    wanted, found = (values.sum(axis=PERSONS, keepdims=True) for values in (rest, inside))
    inside = (inside * ratio(np.maximum(wanted, 0), found, 0.0)).round(6)
    return replace(parts, values=outside + inside), replace(parts, values=inside)


def _shared(total: Array, counts: Array) -> Array:
    """The total in proportion to the counts, or to each region's size where they are all 0."""
    others = tuple(axis for axis in range(counts.ndim) if axis != _REGION)
    sizes = counts.sum(axis=others, keepdims=True) + 1
    weights = np.where(counts.any(axis=_REGION, keepdims=True), counts, sizes)
    shares: Array = total * weights / weights.sum(axis=_REGION, keepdims=True)
    return shares


def _in_whole_persons(total: Array, counts: Array) -> Array:
    """Counts that already sum to the total are kept. Rounding the running sum keeps the total."""
    running = np.minimum(_shared(total, counts).cumsum(axis=_REGION).round(), total)
    running[:, -1:] = total
    fitted = np.diff(running, axis=_REGION, prepend=0)
    return np.where(counts.sum(axis=_REGION, keepdims=True) == total, counts, fitted)


def _by_one_end(inside: Mapping[str, Observed]) -> Moves:
    left, arrived = inside["moves_out"], inside["moves_in"]
    routes = (*((code, "") for code in left.regions), *(("", code) for code in arrived.regions))
    values = np.concatenate([left.values, arrived.values], axis=_REGION)
    labels = tuple(map(repr, routes))
    return Moves(routes, replace(left, values=values, regions=labels, unknown_age=None))
