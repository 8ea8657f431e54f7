"""Plane geometry of rings, which are arrays of `(point, x and y)`."""

from collections.abc import Sequence

import numpy as np

from scbproj.model.axes import Array

Rings = Sequence[Array]


def on_a_plane(shapes: Sequence[Rings], centre: Array) -> list[Rings]:
    """Longitude and latitude in the sinusoidal projection about `centre`, which keeps areas."""

    def projected(ring: Array) -> Array:
        east = (ring[:, 0] - centre[0]) * np.cos(np.radians(ring[:, 1]))
        return np.column_stack([east, ring[:, 1]])

    return [[projected(ring) for ring in rings] for rings in shapes]


def bounds(rings: Rings) -> Array:
    """The lowest x and y, and the highest, as two rows."""
    points = np.concatenate(rings)
    return np.array([points.min(axis=0), points.max(axis=0)])


def surface(ring: Array) -> float:
    x, y = (ring - ring[0]).T
    return float(abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2)


def thinned(ring: Array, step: float) -> Array:
    """Without the points that lie in the same square of a grid as the point before."""
    squares = np.floor(ring / step)
    return np.asarray(ring[(squares != np.roll(squares, 1, axis=0)).any(axis=1)])


def straightened(ring: Array, tolerance: float) -> Array:
    """Three times over, drop every other point if it is this near the line of its neighbours."""
    for _ in range(3):
        (x, y), (dx, dy) = (ring[1:-1:2] - ring[:-2:2]).T, (ring[2::2] - ring[:-2:2]).T
        is_near = np.abs(x * dy - y * dx) < tolerance * np.hypot(dx, dy)
        ring = np.delete(ring, 1 + 2 * np.flatnonzero(is_near), axis=0)
    return ring


def clipped(ring: Array, window: Array) -> Array:
    """The part inside a window's bounds, cut at one side at a time (Sutherland and Hodgman)."""
    for side, axis in np.ndindex(2, 2):
        outside = (ring[:, axis] - window[side, axis]) * (1 if side else -1)
        if (outside > 0).any():
            after, then = np.roll(ring, -1, axis=0), np.roll(outside, -1)
            crosses = (outside > 0) != (then > 0)
            part = outside / np.where(crosses, outside - then, 1)
            with_cuts = np.stack([ring, ring + part[:, None] * (after - ring)], axis=1)
            ring = with_cuts[np.column_stack([outside <= 0, crosses])]
    return ring


def place_for(size: Array, rings: Rings) -> Array | None:
    """The point inside a shape that is farthest from its border, if an ellipse this size fits."""
    low, high = bounds(rings) / size
    if (high - low < 1).any():
        return None
    grid = np.stack(np.meshgrid(*np.linspace(low + 0.5, high - 0.5, 13).T), axis=-1).reshape(-1, 2)
    corners = [thinned(ring / size, (high - low).min() / 20) for ring in rings]
    start = np.concatenate(corners)
    dx, dy = (np.concatenate([np.roll(ring, -1, axis=0) for ring in corners]) - start).T
    x, y = grid[:, :1] - start[:, 0], grid[:, 1:] - start[:, 1]  # (grid point, edge)
    crossings = ((y < 0) != (y < dy)) & ((x * dy - y * dx) * dy < 0)
    along = ((x * dx + y * dy) / (dx**2 + dy**2)).clip(0, 1)
    distance = np.hypot(x - along * dx, y - along * dy).min(axis=1, initial=1e9)
    room = distance * (crossings.sum(axis=1) % 2)
    return grid[room.argmax()] * size if room.max() >= 0.5 else None
