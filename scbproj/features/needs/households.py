"""Households by the headship rate method, with sizes fitted to the private population."""

from dataclasses import dataclass

import numpy as np

from scbproj.features.needs.needs_rows import Derivations, Lines, by_name
from scbproj.features.needs.profiles import Populations, Profile
from scbproj.model.axes import PERSONS, Array, ratio
from scbproj.model.names import name_key
from scbproj.model.rules import ROUNDING, SHARES_ROUNDING
from scbproj.problems import Place, Problem, error

_LARGEST_LOG_THETA = 40.0
"""The bound of the search in `fitted_sizes`."""


@dataclass(frozen=True, eq=False)
class Households:
    types: tuple[str, ...]
    sizes: tuple[float, ...]
    institutional: Array
    private: Array
    """Persons outside and inside private households, as `(year, area)`."""
    by_type: Array
    """`(year, area, type)`."""
    by_size: Array
    """`(year, area, type, size)`. NaN for a region whose persons no mix of sizes can hold."""


def households(sheets: Derivations, areas: Populations) -> Households:
    """Take away those in institutions, apply the headship rates, and fit the sizes."""
    named = by_name(sheets.headship)
    headship = [Profile(lines, areas) for lines in named.values()]
    in_institutions = Profile(sheets.institutions, areas)
    sizes, shares = _size_shares(sheets.sizes, sheets.headship, areas.problems)

    persons = np.empty((len(areas.years), areas.shape[0], 2))
    by_type = np.empty((*persons.shape[:2], len(named)))
    above_one = []
    for index in range(len(areas.years)):
        population = areas.population(index)
        institutional = population * in_institutions.at(index)
        private = population - institutional
        rates = np.stack([profile.at(index) for profile in headship])
        persons[index] = np.stack([institutional, private]).sum(axis=PERSONS).T
        by_type[index] = (private * rates).sum(axis=PERSONS).T
        if (excess := rates.sum(axis=0) > 1 + ROUNDING).any():
            above_one.append(areas.first(excess, index))
    if above_one:
        place = Place(sheets.headship[0].place.sheet)
        areas.problems.append(error("derived.headship", place, **above_one[0]))

    lines = sheets.headship + sheets.institutions
    persons, by_type = areas.totalled(persons, lines), areas.totalled(by_type, lines)
    by_size = fitted_sizes(by_type, shares, np.array(sizes), persons[..., 1])
    if sheets.sizes and not areas.failed:
        areas.problems.extend(_misfits(by_size, Place(sheets.sizes[0].place.sheet), areas))
    return Households(tuple(named), sizes, persons[..., 0], persons[..., 1], by_type, by_size)


def fitted_sizes(by_type: Array, shares: Array, sizes: Array, persons: Array) -> Array:
    """Split each type's households by size, so that their members sum to `persons`.

    Each type's `shares` are multiplied by θ to the power of the size, with one θ for all types.
    Of all mixes that hold the persons, that is the nearest to the shares in relative entropy.
    """

    def spread(log_theta: Array) -> Array:
        exponent = np.where(shares > 0, log_theta[..., None, None] * sizes, -np.inf)
        top = np.max(exponent, axis=-1, keepdims=True, initial=-1e300)
        weights = shares * np.exp(exponent - top)
        return by_type[..., None] * ratio(weights, weights.sum(axis=-1, keepdims=True), 0.0)

    log_theta, step = np.zeros(persons.shape), _LARGEST_LOG_THETA / 2
    for _ in range(60):  # bisection on log θ
        log_theta += np.where(spread(log_theta).sum(axis=-2) @ sizes < persons, step, -step)
        step /= 2
    result = spread(log_theta)
    fits = np.isclose(result.sum(axis=-2) @ sizes, persons, rtol=1e-9, atol=1e-9)
    return np.where(fits[..., None, None], result, np.nan)


def _size_shares(
    lines: Lines, headship: Lines, problems: list[Problem]
) -> tuple[tuple[float, ...], Array]:
    """The sizes, and each type's shares of them."""
    types = {name_key(name): rows[0] for name, rows in by_name(headship).items()}
    sizes = tuple(sorted({line.size or 0.0 for line in lines}))
    shares = np.zeros((len(types), len(sizes)))
    seen: dict[tuple[int, int], Place] = {}
    firsts = {name_key(name): rows[0] for name, rows in by_name(lines).items()}
    for line in lines:
        if name_key(line.name) not in types:
            problems.append(error("derived.unknown_type", line.place, name=line.name))
            continue
        cell = list(types).index(name_key(line.name)), sizes.index(line.size or 0.0)
        if cell in seen:
            problems.append(error("derived.overlap", line.place, other=seen[cell].cells))
        seen[cell], shares[cell] = line.place, line.value
    for (key, head), total in zip(types.items(), shares.sum(axis=-1), strict=True):
        if lines and key not in firsts:
            problems.append(error("derived.no_sizes", head.place, name=head.name))
        elif lines and abs(total - 1) > SHARES_ROUNDING:
            problems.append(error("derived.size_sum", firsts[key].place, name=head.name, sum=total))
    return sizes, shares


def _misfits(by_size: Array, place: Place, areas: Populations) -> list[Problem]:
    """Report where no mix of sizes fits: an error for the parent area, a warning for a region.

    Rates that are meant for the parent area may well not suit a small region.
    """
    unfit = np.asarray(np.isnan(by_size).any(axis=(-2, -1)))
    found = np.flatnonzero(unfit.any(axis=0))
    if not found.size:
        return []
    if found[0] == 0:
        return [error("derived.no_fit", place, year=areas.years[int(unfit[:, 0].argmax())])]
    values = {"count": len(found), "area": areas.label(int(found[0]))}
    return [Problem("warning", "derived.no_fit_regions", place, values)]
