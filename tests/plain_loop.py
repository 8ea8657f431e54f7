"""The paper's subroutine "Prognos" (SCB 2005, chapter 4) as a loop over Python lists.

It shares no code with the engine. The tests hold the engine to it, and the benchmark times it.
As in the listing, the native-born and the foreign-born have matrices of their own, and events
are kept by age up to w + 1.
"""

from typing import NamedTuple

MEN, WOMEN = 0, 1


class Sheets(NamedTuple):
    """One origin's assumptions, as lists of `[year][age][sex]`. Fertility has no sex."""

    start: list
    fertility: list
    death_risk: list
    emigration_risk: list
    immigrants: list


class Tables(NamedTuple):
    """One origin's results, as lists of `[year][age][sex]`. Births have no sex."""

    population: list
    births: list
    deaths: list
    emigrants: list


def arguments(assumptions, open_row=True):
    """What `project` takes, as plain lists. Without `open_row`, the sheets stop at the open age."""
    years = assumptions.projected
    ages = slice(None if open_row else -1)

    def sheets(origin):
        def listed(schedule):
            return schedule[years, origin, :, ages].transpose(0, 2, 1).tolist()

        return Sheets(
            assumptions.start[origin].T.tolist(),
            assumptions.fertility[years, origin, 0].tolist(),
            listed(assumptions.death_risk),
            listed(assumptions.emigration_risk),
            listed(assumptions.immigrants),
        )

    factor = assumptions.emigration_factor
    factors = [1.0] * len(assumptions.years) if factor is None else factor[years].tolist()
    return sheets(0), sheets(1), factors, assumptions.boys_share, assumptions.fertile_ages


def project(native, foreign, factors, boys_share, fertile_ages):
    """The native-born's and the foreign-born's tables."""
    results = Tables([native.start], [], [], []), Tables([foreign.start], [], [], [])
    for year, factor in enumerate(factors):
        born = _one_origin(native, results[0], year, 1.0, fertile_ages)
        born += _one_origin(foreign, results[1], year, factor, fertile_ages)
        for sex in (MEN, WOMEN):
            children = born * (boys_share if sex == MEN else 1 - boys_share)
            dead = children * native.death_risk[year][0][sex]
            gone = children * native.emigration_risk[year][0][sex]
            come = native.immigrants[year][0][sex]
            results[0].deaths[year][0][sex] = dead
            results[0].emigrants[year][0][sex] = gone
            results[0].population[year + 1][0][sex] = children - dead + come - gone
            results[1].population[year + 1][0][sex] = foreign.immigrants[year][0][sex]
    return results


def _one_origin(sheets, tables, year, factor, fertile_ages):
    """Add one year, but for age 0, to an origin's tables, and give its mothers' births."""
    before = tables.population[year]
    open_age = len(before) - 1
    death_risk, emigration_risk = sheets.death_risk[year], sheets.emigration_risk[year]
    immigrants = sheets.immigrants[year]
    if len(death_risk) == open_age + 1:
        death_risk = [*death_risk, death_risk[-1]]
        emigration_risk = [*emigration_risk, emigration_risk[-1]]
        immigrants = [*immigrants, [0.0, 0.0]]

    after = [[0.0, 0.0] for _ in range(open_age + 1)]
    deaths = [[0.0, 0.0] for _ in range(open_age + 2)]
    emigrants = [[0.0, 0.0] for _ in range(open_age + 2)]
    for age in range(1, open_age + 2):
        for sex in (MEN, WOMEN):
            cohort = before[age - 1][sex]
            dead = deaths[age][sex] = cohort * death_risk[age][sex]
            gone = emigrants[age][sex] = cohort * factor * emigration_risk[age][sex]
            if age <= open_age:
                after[age][sex] = cohort - dead + immigrants[age][sex] - gone
            else:
                after[age - 1][sex] += cohort - dead + immigrants[age][sex] - gone

    fertility = sheets.fertility[year]
    births = [0.0] * (open_age + 1)
    born = 0.0
    for age in fertile_ages:
        births[age] = 0.5 * fertility[age] * (after[age][WOMEN] + before[age - 1][WOMEN])
        born += births[age]

    tables.population.append(after)
    tables.births.append(births)
    tables.deaths.append(deaths)
    tables.emigrants.append(emigrants)
    return born
