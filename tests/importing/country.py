"""A modelled country with a county and two municipalities, in whole persons. Not SCB's figures.

Every year balances exactly. Counts are `[year, origin, sex, age]`, by age at the year's end.
"""

from functools import cache

import numpy as np

YEARS = range(2000, 2036)
AGES = np.arange(106)
NAMES = {"00": "Riket", "24": "Västerbottens län", "2425": "Dorotea", "2480": "Umeå"}
SIZES = {"00": 8_900_000, "2425": 3_200, "2480": 105_000}
FERTILITY_LEVELS = {"00": 1.0, "2425": 1.1, "2480": 0.9}
MORTALITY_LEVELS = {"00": 1.0, "2425": 1.15, "2480": 0.9}
FLOWS = ("births", "deaths", "immigration", "emigration", "moves_in", "moves_out")


def bell(middle, width):
    return np.exp(-0.5 * ((AGES - middle) / width) ** 2)


def fertility_rates(year):
    shape = bell(31.5, 5) * ((AGES >= 15) & (AGES <= 49))
    return shape / shape.sum() * np.interp(year, (2010, 2024, 2040), (1.9, 1.45, 1.7))


def death_rates(year):
    rates = 0.00012 + np.outer((1.1e-5, 0.7e-5), np.exp(0.109 * AGES))
    rates[:, 0] = 0.005
    return rates * np.exp(-np.interp(AGES, (70, 105), (0.018, 0.002)) * (year - 2000))


MOVERS = 0.25 * np.exp(-AGES / 25) + bell(23, 4) + 0.35 * bell(32, 8) + 0.01 * (AGES < 85)


@cache
def counts(region):
    if region == "24":
        both = {name: counts("2425")[name] + held for name, held in counts("2480").items()}
        inside = moves_between("2425", "2480") + moves_between("2480", "2425")
        return both | {name: both[name] - inside for name in ("moves_in", "moves_out")}
    rng = np.random.default_rng(int(region))
    size = SIZES[region]
    shape = np.exp(-np.cumsum(death_rates(2000), axis=1) - 0.003 * AGES)
    by_origin = np.array([0.89, 0.11])[:, None, None]
    population = rng.poisson(size * by_origin * shape / shape.sum())
    movers = np.stack([MOVERS, MOVERS]) / MOVERS.sum() / 2
    domestic = {"00": 0, "2425": 0.04, "2480": 0.063}[region]
    result = {name: [] for name in ("population", *FLOWS)}
    for year in YEARS:
        cohorts = np.roll(population, 1, axis=-1)
        cohorts[..., -1] += cohorts[..., 0]
        cohorts[..., 0] = 0
        born = cohorts[:, 1:] * fertility_rates(year) * FERTILITY_LEVELS[region]
        now = {"births": rng.poisson(born * np.array([[0.515], [0.485]]))}
        cohorts[0, :, 0] = now["births"].sum(axis=(0, 2))
        exposed = np.where(AGES == 0, 0.5, 1) * MORTALITY_LEVELS[region]
        risks = {
            "deaths": 1 - np.exp(-death_rates(year) * exposed),
            "emigration": np.array([0.008, 0.06])[:, None, None] * MOVERS,
            "moves_out": 3.3 * domestic * MOVERS,
        }
        for name, risk in risks.items():
            now[name] = rng.binomial(cohorts, risk)
            cohorts = cohorts - now[name]
        now["immigration"] = rng.poisson(0.009 * size * by_origin[::-1] * movers)
        now["moves_in"] = rng.poisson(1.1 * domestic * size * by_origin * movers)
        now["population"] = population = cohorts + now["immigration"] + now["moves_in"]
        for name, held in now.items():
            result[name].append(held)
    return {name: np.stack(held) for name, held in result.items()}


@cache
def moves_between(left, entered):
    """Half of the moves that the two municipalities' counts leave room for."""
    possible = np.minimum(counts(left)["moves_out"], counts(entered)["moves_in"])
    return np.random.default_rng(int(left)).binomial(possible, 0.5)


def counts_and_moves(region):
    """With `inside_in` and `inside_out`: the moves from and to the other municipality."""
    other = {"2425": "2480", "2480": "2425"}.get(region)
    nobody = np.zeros_like(counts(region)["moves_in"])
    return counts(region) | {
        "inside_in": moves_between(other, region) if other else nobody,
        "inside_out": moves_between(region, other) if other else nobody,
    }


def total(region, measure, year):
    return int(counts(region)[measure][YEARS.index(year)].sum())
