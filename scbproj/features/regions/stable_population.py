"""Where one year's rates lead if they stay constant for ever and nobody comes from outside.

This is Rogers's stable growth analysis. A cohort of newborns from each region is followed through
life by the engine, which gives the years it lives in each region and the children it has there.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from scbproj.model.axes import FERTILE_AGES, NATIVE, PERSONS, WOMEN, Array
from scbproj.model.engine import advance_cohorts
from scbproj.model.rates import Rates

LONGEST_LIFE = 1000
NOBODY = 1e-12


@dataclass(frozen=True, eq=False)
class Stable:
    growth: float
    """The yearly change: 0.01 is one per cent."""
    population: Array
    """`(region, origin, sex, age 0 … w)`, summing to 1."""
    years_lived: Array
    """`(region of birth, region lived in)`: what a newborn native can expect."""


def stable_growth(rates: Rates, count: int) -> Stable | None:
    """The stable growth rate and distribution of `count` regions.

    `None` if nobody is born, or if the open class outlasts the rest.
    """
    rates = rates._replace(
        immigrants=np.zeros(rates.immigrants.shape[-1]), movers_in=None, net_migrants=None
    )
    born = _one_birth_each(count, rates.child_shares)
    by_origin = rates.child_shares.sum(axis=-1)[:, : born.shape[1]]

    lived, children = np.zeros((count, count)), {}
    for age, (before, after) in enumerate(_life(born, rates)):
        lived += after[:, NATIVE].sum(axis=PERSONS)
        if age in FERTILE_AGES and rates.fertility[..., age].any():
            births = rates.fertility[..., 0, age] * (before + after)[..., WOMEN, 0] / 2  # (3.4)
            children[age] = (births @ by_origin).reshape(count * born.shape[1], -1)
    renewal = _renewal(children)
    if renewal is None or age >= LONGEST_LIFE:
        return None

    factor, births = renewal
    newborns = np.tensordot(births.reshape(born.shape[:2]), born, axes=2)
    cohorts = [after for _, after in _life(newborns, rates, factor)]
    if len(cohorts) > LONGEST_LIFE:
        return None
    open_age = rates.death_risk.shape[-1] - 2
    population = np.concatenate([*cohorts[:open_age], sum(cohorts[open_age:])], axis=-1)
    return Stable(factor - 1, population / population.sum(), lived)


def _one_birth_each(count: int, child_shares: Array) -> Array:
    """One newborn in each region and origin, as `(region of birth, origin at birth, region,
    origin, sex, 1)`.
    """
    origins = len(child_shares)
    at_birth = np.eye(origins)[child_shares.any(axis=(0, 2))]
    by_sex = child_shares[NATIVE, NATIVE]
    return np.asarray(np.einsum("br,co,s->bcros", np.eye(count), at_birth, by_sex)[..., None])


def _life(newborns: Array, rates: Rates, factor: float = 1.0) -> Iterator[tuple[Array, Array]]:
    """Follow a birth cohort through life: its size at the start and end of each year, discounted
    by `factor` a year.
    """
    oldest = rates.death_risk.shape[-1] - 1
    before, size = newborns, newborns.sum()
    for year in range(LONGEST_LIFE + 1):
        age = min(year, oldest)
        after, _, _ = advance_cohorts(before, rates, slice(age, age + 1))
        yield before, after
        if age == oldest and after.sum() < NOBODY * size:
            return
        before = after / factor


def _renewal(children: dict[int, Array]) -> tuple[float, Array] | None:
    """Lotka's equation for regions: the growth factor at which births just replace themselves.

    `children[age][i, j]` are those born in j, at that age, for each birth in i. The answer comes
    with the stable births.
    """
    if not children:
        return None
    ages, by_age = np.array(list(children)), np.stack(list(children.values()))
    rate = 0.0
    for _ in range(100):
        discount = np.exp(-rate * ages)
        roots, vectors = np.linalg.eig(np.tensordot(discount, by_age, axes=1).T)
        largest = np.argmax(roots.real)
        replacement, births = roots[largest].real, np.abs(vectors[:, largest])
        if replacement <= NOBODY:
            return None
        generation = np.average(ages, weights=discount * (by_age.sum(axis=-1) @ births))
        rate += np.log(replacement) / generation
        if abs(replacement - 1) < 1e-11:
            break
    return float(np.exp(rate)), births / births.sum()
