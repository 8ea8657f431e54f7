"""Regions for tests."""

from pathlib import Path

import numpy as np

from scbproj.features.regions.region_data import Regions, Schedule
from scbproj.features.regions.regional_projection import project_regions
from scbproj.model.engine import project
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets
from scbproj.storage.history_workbook import history_pages
from tests.cases import having

BANDS = (0, 1, 18, 30, 65)


def by_region(*values):
    """A schedule with one number for each region."""
    return Schedule(np.array(values, dtype=float).reshape(1, -1, 1, 1, 1))


def random_shares(random, *shape):
    """Shares that sum to 1 over the regions, which stand fourth from the end."""
    shares = random.uniform(0.1, 1, shape)
    return shares / shares.sum(axis=-4, keepdims=True)


def random_regions(whole, seed, count=4, moves="pool", differing=False, **fields):
    """The whole's start split at random, with moves by `pool`, by `destinations` or none."""
    random = np.random.default_rng(seed)
    cells = (whole.origins, 2, len(BANDS))
    years = (whole.first_year, whole.last_year + 1)

    def schedule(values):
        return Schedule(values, BANDS, years)

    made = {
        "codes": tuple(f"{number:04}" for number in range(1, count + 1)),
        "start": whole.start * random_shares(random, count, *whole.start.shape),
        "immigrant_shares": schedule(random_shares(random, 2, count, *cells)),
    }
    if moves:
        made["internal_risk"] = schedule(random.uniform(0, 0.15, (2, count, *cells)))
    if moves == "pool":
        made["pool_shares"] = schedule(random_shares(random, 2, count, *cells))
    if moves == "destinations":
        made["destinations"] = schedule(random_shares(random, 2, count, count, *cells))
    if differing:
        names = ("fertility", "death_risk", "emigration_risk")
        made["levels"] = {name: by_region(*random.uniform(0.6, 1.4, count)) for name in names}
    return Regions(**(made | fields))


def run(whole, regions, steer=None):
    """The regional result, and the whole area's outcome."""
    parent = project(whole)
    return project_regions(having(whole, regions), parent, steer), parent


def assert_sums_to(outcome, parent):
    for name, values in parent.arrays().items():
        parts = outcome.arrays()[name].sum(axis=1)
        np.testing.assert_allclose(parts, values, rtol=1e-9, atol=1e-8, err_msg=name)


def assert_balances(outcome):
    """Each region's change is the sum of its flows, in every year, and nobody is negative."""
    signs = {"births": 1, "immigration": 1, "moves_in": 1, "internal_in": 1, "net_migration": 1}
    signs |= {"deaths": -1, "emigration": -1, "moves_out": -1, "internal_out": -1}
    totals = {name: values.sum(axis=(-3, -2, -1)) for name, values in outcome.arrays().items()}
    flows = sum(sign * totals[name] for name, sign in signs.items() if name in totals)
    np.testing.assert_allclose(np.diff(totals["population"], axis=0), flows, atol=1e-6)
    for name, values in outcome.arrays().items():
        assert name == "net_migration" or values.min() >= 0, name


def save_assumptions(path, assumptions, language="en"):
    write_pages(Path(path), assumption_sheets(assumptions, language), language)


def save_history(path, history, language="en"):
    write_pages(Path(path), history_pages(history, language), language)
