"""SCB's two divisions of a municipality, DeSO and RegSO, which share one table.

Each has an older version with plain codes, up to 2023, and a newer one whose codes end as in
`1780R031_RegSO2025`. In a version's other years, the table has 0.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Word
from scbproj.importing.areas import only_regions, regions_of
from scbproj.importing.questions import asking
from scbproj.importing.series import Series
from scbproj.importing.swedish_regions import division_of
from scbproj.importing.table import listed
from scbproj.model.axes import Mask
from scbproj.problems import Problem, error, warning

_OLDER_VERSIONS = {"deso": "DeSO2018", "regso": "RegSO2020"}
_LARGEST_CHANGE = 0.1
"""An area whose population changes by more than this between the versions has new borders."""


def one_division(
    all_series: Sequence[Series], wanted: str | None, problems: list[Problem]
) -> list[Series]:
    """The series with only the wanted division, or else with DeSO, which is the finer."""
    regions = regions_of(all_series)
    found = {division_of(code) for code in regions} - {""}
    if not found:
        return list(all_series)
    chosen = wanted or ("deso" if "deso" in found else "regso")
    division = Word("import.deso" if chosen == "deso" else "import.regso")
    if chosen not in found:
        problems.append(error("import.no_such_division", division=division))
    elif len(found) > 1 and not wanted:
        problems.append(warning("import.two_divisions", **asking("sub_areas", "")))
    kept = [code for code in regions if division_of(code) in ("", chosen)]
    return [part for series in all_series for part in only_regions(series, kept)]


def one_version(all_series: Sequence[Series], problems: list[Problem]) -> list[Series]:
    """The series with plain codes, and in each year with the newest version that has figures."""
    if not any(map(division_of, regions_of(all_series))):
        return list(all_series)
    all_series = [_without_zero_years(series) for series in all_series]
    populations = _populations(all_series)
    newer = [code for code in regions_of(all_series) if _is_newer(code)]
    codes = {code: code.partition("_")[0] for code in newer}
    for new, old in [*codes.items()]:
        if _has_new_borders(populations.get(old, {}), populations.get(new, {})):
            codes[old] = f"{old}_{_OLDER_VERSIONS[division_of(old)]}"
    newer_years = {(code[:4], year) for code in newer for year in populations.get(code, ())}
    result = [part for series in all_series for part in _joined(series, codes, newer_years)]
    by_area = {code: years for code, years in _populations(result).items() if division_of(code)}
    years = set().union(*by_area.values())
    if changed := [code for code, own in by_area.items() if own.keys() < years]:
        problems.append(warning("import.new_borders", count=len(changed), regions=listed(changed)))
    return result


def _is_newer(code: str) -> bool:
    version = code.partition("_")[2]
    return bool(division_of(code) and version) and version not in _OLDER_VERSIONS.values()


def _without_zero_years(series: Series) -> Series:
    """Blank a sub-area's years with no inhabitants, which belong to the other version."""
    observed = series.observed
    if series.measure != "population":
        return series
    is_empty = np.nansum(observed.values, axis=(2, 3, 4)) == 0
    values = observed.values.copy()
    values[is_empty & are_sub_areas(observed.regions)] = np.nan
    return series.changed(values=values)


def are_sub_areas(regions: Sequence[str]) -> Mask:
    return np.array([bool(division_of(code)) for code in regions])


def _populations(all_series: Sequence[Series]) -> dict[str, dict[int, float]]:
    """Each region's population, in the years in which it has one."""
    populations: dict[str, dict[int, float]] = {}
    for observed in (series.observed for series in all_series if series.measure == "population"):
        persons = np.nansum(observed.values, axis=(2, 3, 4))
        for row, column in np.argwhere(persons > 0):
            by_year = populations.setdefault(observed.regions[column], {})
            by_year[observed.years[row]] = persons[row, column]
    return populations


def _has_new_borders(older: Mapping[int, float], newer: Mapping[int, float]) -> bool:
    if not (older and newer) or min(newer) - 1 not in older:
        return False
    return abs(newer[min(newer)] / older[min(newer) - 1] - 1) > _LARGEST_CHANGE


def _joined(
    series: Series, codes: Mapping[str, str], newer_years: set[tuple[str, int]]
) -> list[Series]:
    """The series with an area's versions as one region, and without empty areas and years.

    `newer_years` has the municipalities and years for which the newer version has figures.
    """
    observed = series.observed
    if not any(map(division_of, observed.regions)):
        return [series]
    has_values = ~np.isnan(observed.values).all(axis=(2, 3, 4))
    is_zero = np.nansum(observed.values, axis=(2, 3, 4)) == 0
    sources: dict[str, dict[int, int]] = {}
    for row, column in np.argwhere(has_values).tolist():
        code = observed.regions[column]
        is_older = division_of(code) and not _is_newer(code)
        if not (is_older and (code[:4], observed.years[row]) in newer_years):
            own = sources.setdefault(codes.get(code, code), {})
            if row not in own or not is_zero[row, column]:  # the other version's events are 0
                own[row] = column
    rows = sorted({row for own in sources.values() for row in own})
    if not rows:
        return []
    columns = np.array([[own.get(row, -1) for own in sources.values()] for row in rows])
    names = {
        codes.get(code, code): _name(series.names.get(code, code)) if division_of(code) else name
        for code, name in sorted(series.names.items())
    }
    names = {code: name for code, name in names.items() if name}
    return [replace(series.rearranged(rows, columns, list(sources)), names=names)]


def _name(label: str) -> str:
    """`Skåre` for `1780R020 Karlstad (Skåre)`. A DeSO has only its code."""
    name = re.sub(r"^\d{4}[ABCR]\d+\S*\s*", "", label)
    within = re.fullmatch(r"[^(]*\((.+)\)", name)
    return within[1] if within else name
