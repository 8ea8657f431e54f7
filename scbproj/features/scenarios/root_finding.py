"""The search for the multiplier that meets a target."""

from collections.abc import Callable
from math import isnan

SMALLEST, LARGEST = 4.0**-5, 4.0**10
_STEPS = 100


def multiplier_for(miss: Callable[[float], float], tolerance: float, *, to_zero: bool) -> float:
    """The multiplier at which `miss` is 0, or else the limit at which it comes nearest.

    `miss` must not fall as the multiplier grows. The lower limit is 0 if `to_zero`.
    """
    near, near_miss = 1.0, miss(1.0)
    rising = near_miss < 0
    limit = LARGEST if rising else 0.0 if to_zero else SMALLEST
    while abs(near_miss) > tolerance and near != limit:
        far = near * 4 if rising else 0.0 if to_zero else near / 4
        far_miss = miss(far)
        if isnan(far_miss):
            break
        if (far_miss < 0) != rising:
            return _between(miss, tolerance, (near, near_miss), (far, far_miss))
        near, near_miss = far, far_miss
    return near


def _between(
    miss: Callable[[float], float],
    tolerance: float,
    one: tuple[float, float],
    other: tuple[float, float],
) -> float:
    """The Illinois form of false position, from two points on either side of the root.

    Most levels are linear in their multiplier, and then one step is enough.
    """
    (old, old_miss), (new, new_miss) = one, other
    for _ in range(_STEPS):
        if abs(new_miss) <= tolerance:
            break
        guess = (old * new_miss - new * old_miss) / (new_miss - old_miss)
        guess_miss = miss(guess)
        old, old_miss = (new, new_miss) if guess_miss * new_miss < 0 else (old, old_miss / 2)
        new, new_miss = guess, guess_miss
    return new
