"""Each region's start population, in the parent area's detail, and where newcomers settle."""

import numpy as np

from scbproj.estimation.graduation import folded
from scbproj.estimation.smoothing import moving_average
from scbproj.features.regions.region_data import Regions
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, Array, open_risks, ratio
from scbproj.problems import InputError, Problem, error, note, warning

SIMILAR_AGES = 2
"""Those up to this many years apart count as of like age."""
AGE_STEP = 0.2
"""An age is a real step if it differs from those nearby by this, and by three standard errors."""
LARGE_GAP = 0.01
"""A gap between the regions' start and the parent area's that suggests a region left out."""


def start_population(regions: Regions, parent: Assumptions) -> tuple[Array, list[Problem]]:
    """`(region, origin, sex, age 0 … w)`, with a record of what was done to make it."""
    start = split_like_parent(regions.start, regions.start_ages, parent.start)
    coarser = np.less(regions.start.shape, start.shape).any()
    problems = [note("regions.start_split")] if coarser else []
    problems += [note("regional.graduated")] if regions.graduated else []
    if regions.rest:
        start = _with_rest(start, regions.codes.index(regions.rest), parent.start)

    totals = {"regions": start.sum(), "whole": parent.start.sum()}
    moved = np.abs(start.sum(axis=0) - parent.start).sum()
    if abs(totals["regions"] - totals["whole"]) > LARGE_GAP * totals["whole"]:
        code = "regions.start_gap_scaled" if regions.consistent else "regions.start_gap"
        problems.append(warning(code, **totals))
    elif moved > 5 * LARGE_GAP * totals["whole"]:
        problems.append(warning("regions.start_differs", moved=moved))
    if regions.consistent and moved >= 0.5:
        problems.append(note("regions.start_scaled", moved=moved, **totals))
    if regions.consistent:
        start = parent.start * shares_of(start, usual_shares(start)[..., :-1])
    return start, problems


def split_like_parent(counts: Array, ages: tuple[int, ...], parent: Array) -> Array:
    """Counts by region, split by origin, sex and single age in the proportions of `parent`."""
    starts = ages or tuple(range(parent.shape[-1]))
    open_age = parent.shape[-1] - 1
    if not ages and counts.shape[-1] != len(starts):
        found, wanted = str(counts.shape), str((len(counts), *parent.shape))
        raise InputError([error("model.shape", name="start", found=found, wanted=wanted)])
    starts = tuple(age for age in starts if age <= open_age)
    counts = folded(counts, len(starts) - 1)
    if len(parent) == 1:
        counts = counts.sum(axis=-3, keepdims=True)
    widths = np.diff([*starts, parent.shape[-1]])
    unsplit = tuple(axis for axis in (-3, -2) if counts.shape[axis] == 1)
    weights = parent + 1e-12  # an even split where the parent area has nobody
    sums = np.add.reduceat(weights.sum(axis=unsplit, keepdims=True), starts, axis=-1)
    return np.asarray(np.repeat(counts, widths, -1) * (weights / np.repeat(sums, widths, -1)))


def usual_shares(population: Array) -> Array:
    """Each region's share of those of like age and origin, at the ages 0 … w + 1.

    Newcomers who follow these shares keep a student district young, and refill a new one. Only
    chance is smoothed: a step from one age to the next, such as the students' at 19, is not spread.
    """
    same_age = population.sum(axis=-2, keepdims=True)
    everybody = population.sum(axis=PERSONS, keepdims=True)
    by_size = shares_of(everybody, np.array(1 / population.shape[-4]))
    smooth = shares_of(moving_average(same_age, SIMILAR_AGES), by_size)
    leeway = np.maximum(3 * np.sqrt(same_age.clip(min=0) + 1), AGE_STEP * same_age)
    like = smooth * same_age.sum(axis=-4, keepdims=True)
    return open_risks(shares_of(like.clip(same_age - leeway, same_age + leeway), smooth))


def shares_of(counts: Array, otherwise: Array) -> Array:
    """Each region's share of the counts, and `otherwise` where they sum to 0."""
    total = counts.sum(axis=-4, keepdims=True)
    return np.where(total != 0, ratio(counts, total), otherwise)


def _with_rest(start: Array, position: int, parent: Array) -> Array:
    left = parent - np.delete(start, position, axis=0).sum(axis=0)
    if left.min() < -0.5:
        age = int(np.argwhere(left == left.min())[0, -1])
        raise InputError([error("regions.rest_negative", age=age, excess=-left.min())])
    start[position] = np.maximum(left, 0.0)
    return start
