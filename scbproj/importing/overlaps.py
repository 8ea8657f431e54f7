"""Regions that others are parts of, told by their codes, their names or their values."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from scbproj.importing import swedish_regions, vocabulary
from scbproj.importing.countries import country_code, country_name
from scbproj.importing.questions import asking
from scbproj.importing.series import Series
from scbproj.importing.subtotals import by_label, subtotals, sum_of_the_others
from scbproj.importing.table import listed
from scbproj.model.axes import Array
from scbproj.model.history import NATION, STOCKS, Observed
from scbproj.problems import Problem, error, warning

_SAME_PERSONS = 0.02
"""Sub-areas miss a few of the whole: those with no known address, and hidden cells."""
_NEARLY_ALL = 0.9
_METROPOLITAN_CODES = ("0010", "0020", "0030", "0060")
"""Greater Stockholm, Gothenburg and Malmö, and the rest, which SCB lists among municipalities."""
_NUTS = re.compile(r"[A-Z]{2}(?:[0-9A-Z]|(?=.*\d)[0-9A-Z]{2,3})")
_ADDING_UP = ("mean_population", "births", "deaths", "immigration", "emigration")


def containing_regions(
    regions: Sequence[str], all_series: Sequence[Series], problems: list[Problem]
) -> list[str]:
    """Those of the regions that must be left out if nobody is to be counted twice."""
    given = {code: name for series in all_series for code, name in series.names.items()}
    names = {code: given.get(code, code) for code in regions}
    official = {code: found for code in regions if (found := _official_code(code, given.get(code)))}
    published = [code for s in all_series if s.has_publisher for code in s.observed.regions]
    containing = _by_numeric_codes(regions, {*official, *published})
    containing |= _by_country(names) | _in_sweden(names, official)
    are_municipalities = all(len(official.get(code, "")) == 4 for code in {*regions} - containing)
    stocks = [series for series in all_series if series.measure in STOCKS]
    for series in stocks or [s for s in all_series if s.measure in _ADDING_UP]:
        codes = [code for code in series.observed.regions if code and code not in containing]
        if len(codes) > 1 and not are_municipalities:
            observed = series.observed.part(series.observed.years, codes)
            containing |= _by_values(observed, names, official, series, problems)
    containing.discard(NATION)
    return [code for code in regions if code in containing] if {*regions} - containing else []


def region_that_sums_the_others(population: Observed) -> str | None:
    """The largest region, if in some year the others have its persons at every age."""
    for values in (by_label(year, 0) for year in population.values):
        total = sum_of_the_others(values, _SAME_PERSONS)
        if total is not None and np.count_nonzero(values[total]) > 1:
            return population.regions[total]
    return None


def _official_code(code: str, name: str | None) -> str | None:
    """A district may have a municipality's code, or its name, but hardly both."""
    if name is None:
        is_official = not code.isdigit() or swedish_regions.name_of(code)
        return swedish_regions.code_of(code) if is_official else None
    by_name = (swedish_regions.code_of(name), swedish_regions.code_of(f"{name} län"))
    return code if code in by_name else None


def _by_numeric_codes(regions: Sequence[str], documented: Collection[str]) -> set[str]:
    """In an office's codes, `24` holds `2480`, which holds `2480A0010`, and `F-31` `K-3101`."""
    starts = {code[:length] for code in regions for length in (2, 4) if len(code) > length + 1}
    counties = {f"F{code[1:4]}" for code in regions if re.fullmatch(r"K[-_]\d{4}", code)}
    return {code for code in starts if code.isdigit() and code in documented} | counties


def _by_country(names: Mapping[str, str]) -> set[str]:
    """Groups of countries beside a country, and the EU's regions: `NO` holds `NO0` and `NO08`."""
    countries = {code: found for code, name in names.items() if (found := country_code(name))}
    nuts = {code for code in names if _NUTS.fullmatch(code) and code not in countries}
    if any(country_name(code) for code in names if len(code) == 3):  # `SEN` is then Senegal
        nuts = {code for code in nuts if not code.isalpha()}
    starts = {code[:length] for code in nuts for length in range(2, len(code))}
    containing = {code for code, letters in countries.items() if letters in starts}
    containing |= {code for code in nuts & starts if country_name(code[:2])}
    if countries:
        containing |= {c for c, name in names.items() if vocabulary.is_label("country_group", name)}
    return containing


def _in_sweden(names: Mapping[str, str], official: Mapping[str, str]) -> set[str]:
    """By the official division, whether a region is given by its code or by its name."""
    counties = {found[:2] for found in official.values()}
    with_municipality = {found[:2] for found in official.values() if len(found) == 4}
    has_districts = any(code not in official and not code[0].isdigit() for code in names)
    containing = set()
    for code, name in names.items():
        found = official.get(code, "")
        if found == NATION:
            holds_others = bool(counties - {NATION})
        elif len(found) == 2 or re.fullmatch(r".* (län|county)", code):
            is_county_by_name = code.endswith((" län", " county"))
            holds_others = found in with_municipality or (
                is_county_by_name and has_districts and bool(found)
            )
        elif code in _METROPOLITAN_CODES:
            is_named_so = name == code or vocabulary.is_label("metropolitan_area", name)
            holds_others = is_named_so and bool(official)
        else:
            holds_others = bool(counties & {*swedish_regions.counties_in(code)})
        if holds_others:
            containing.add(code)
    return containing


def _by_values(
    observed: Observed,
    names: Mapping[str, str],
    official: Mapping[str, str],
    series: Series,
    problems: list[Problem],
) -> set[str]:
    codes, values = observed.regions, by_label(observed.values, 1)
    containing = {codes[at] for at in subtotals(values, _are_peers(codes))}
    if NATION not in codes and (total := region_that_sums_the_others(observed)):
        containing.add(total)
    confirmed, possible = _sums_by_code(codes, by_label(observed.values[-1], 0))
    containing |= confirmed
    rows = dict(zip(codes, values, strict=True))
    remaining = {code: row for code, row in rows.items() if code not in {*containing, NATION}}
    for whole in (series.all_regions.values if series.all_regions else None, rows.get(NATION)):
        if whole is not None and (division := _finest_division(remaining, np.nansum(whole))):
            return containing | (remaining.keys() - division)
    if NATION in rows and _exceeds(list(remaining.values()), rows[NATION]):
        question = asking("only", "region", list(remaining))
        problems.append(error("import.regions_overlap", series.place, **question))
    elif large := _large_beside_small(remaining, names, official) or sorted(possible - containing):
        parts = [code for code in remaining if code not in large]
        found = {"whole": listed([names[code] for code in large]), "parts": listed(parts)}
        question = asking("only", "region", [*parts, *large])
        problems.append(warning("import.may_overlap", series.place, **found, **question))
    elif series.measure in STOCKS and len(remaining) > 2:
        containing |= _municipality_among_districts(remaining, names, official, series, problems)
    return containing


def _large_beside_small(
    rows: Mapping[str, Array], names: Mapping[str, str], official: Mapping[str, str]
) -> list[str]:
    """Abroad, only its name or code tells that a region is of a kind that holds municipalities."""
    large = [
        code
        for code in rows
        if code not in official
        and any(vocabulary.is_label("large_region", text) for text in (code, names[code]))
    ]
    return large if len(large) < len(rows) else []


def _are_peers(codes: Sequence[str]) -> bool:
    """Whether all the codes have one form, and none is like a total's `000` or `99`."""
    firsts = [code.split()[0] for code in codes]
    forms = {re.sub(r"\d", "0", code) for code in firsts}
    has_total = any(re.fullmatch(r"\D*(0+|9+)", code) for code in firsts)
    return len(forms) == 1 and "0" in forms.pop() and not has_total


def _sums_by_code(codes: Sequence[str], values: Array) -> tuple[set[str], set[str]]:
    """The regions that sum those whose codes start with theirs, and the ones that may hold them.

    In a municipality's own codes, 1 holds 11 and 12, but codes may also just count.
    """
    starts = {code[:length] for code in codes for length in range(1, len(code))} & {*codes}
    are_numbered = {"1", "2", "10"} <= {*codes}
    confirmed, possible = set(), set()
    for start in starts:
        parts = [at for at, c in enumerate(codes) if c.startswith(start) and c not in starts]
        whole, summed = values[codes.index(start)], values[parts].sum(axis=0)
        if np.abs(whole - summed).sum() < _SAME_PERSONS * whole.sum():
            confirmed.add(start)
        elif start.isdigit() and whole.sum() > summed.sum() and not are_numbered:
            possible.add(start)
    return confirmed, possible


def _exceeds(parts: Sequence[Array], whole: Array) -> bool:
    has_value = whole > 0
    return bool(sum(part[has_value].sum() for part in parts) > (1 + _SAME_PERSONS) * whole.sum())


def _finest_division(rows: Mapping[str, Array], whole: float) -> Collection[str]:
    """Of several divisions of a whole, each with its own form of code, that with most regions."""
    if sum(row.sum() for row in rows.values()) <= (1 + _SAME_PERSONS) * whole:
        return []
    divisions = defaultdict(list)
    for code in rows:
        divisions[re.sub(r"\d", "0", code) if re.search(r"\d", code) else ""].append(code)
    complete = [
        codes
        for codes in divisions.values()
        if abs(sum(rows[code].sum() for code in codes) - whole) < 0.001 * whole
    ]
    return max(complete, key=len, default=[])


def _municipality_among_districts(
    rows: Mapping[str, Array],
    names: Mapping[str, str],
    official: Mapping[str, str],
    series: Series,
    problems: list[Problem],
) -> set[str]:
    """A municipality beside smaller areas, or a region that nearly equals them, may be the sum."""
    largest = max(rows, key=lambda code: rows[code].sum())
    parts = [code for code in rows if code != largest]
    size, others = rows[largest].sum(), sum(rows[code].sum() for code in parts)
    is_municipality = [code for code in rows if code in official] == [largest]
    if others > size or (_are_peers([*rows]) and not is_municipality):
        return set()
    # A bare name or a bare code may also be a district's.
    is_bare = names[largest].isdigit() or largest in swedish_regions.region_names().values()
    is_certain = is_municipality and not is_bare
    is_nearly_all = others >= (_NEARLY_ALL if is_municipality else 1 - _SAME_PERSONS) * size
    if is_certain and is_nearly_all:
        return {largest}
    if is_certain or is_nearly_all:
        question = asking("only", "region", [*parts, largest])
        found = {"whole": names[largest], "parts": listed(parts), **question}
        problems.append(warning("import.may_overlap", series.place, **found))
    return set()
