"""Sorts all_series by whom they are about: the area, the country around it, or a projection."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from scbproj.importing.measure_checks import measure_word
from scbproj.importing.questions import asking
from scbproj.importing.series import Series
from scbproj.importing.variables import listed
from scbproj.importing.vocabulary import look_up, spelled
from scbproj.model.history import NATION, RATES, STOCKS, Observed, with_zeros
from scbproj.problems import Problem, error, note, warning

_CITY_REGIONS = {"0010", "0020", "0030"}
"""Greater Stockholm, Gothenburg and Malmö, which SCB lists among the municipalities."""
_ROUND_YEARS = 10
"""A projection that is still in use starts at most this long before the last count."""
_CELLS_TO_TELL = 20
_SAME_PERSONS = 0.02
"""Sub-areas miss a few of the whole: those with no known address, and hidden cells."""
_COUNTY = re.compile(r".* (län|county)")


def regions_of(all_series: Iterable[Series]) -> list[str]:
    return list(dict.fromkeys(code for series in all_series for code in series.observed.regions))


def only_regions(series: Series, kept: Iterable[str]) -> list[Series]:
    """The series with these of its regions, or nothing if it has none of them."""
    observed, wanted = series.observed, set(kept)
    codes = [code for code in observed.regions if code in wanted]
    return [replace(series, observed=observed.part(observed.years, codes))] if codes else []


def with_one_spelling(all_series: Sequence[Series], problems: list[Problem]) -> list[Series]:
    """A region is one, whether a file has `0764`, the number 764 or only `Alvesta`."""
    written = regions_of(all_series)
    codes = with_zeros(
        set(written), {c: name for series in all_series for c, name in series.names.items()}
    )
    by_name = {spelled(name): code for series in all_series for code, name in series.names.items()}
    for code in written:
        named = by_name.get(spelled(code), code)
        codes[code] = codes.get(named, named)
    if set(written) == {"", NATION}:
        codes[""] = NATION
        unnamed = [series for series in all_series if "" in series.observed.regions]
        problems += [note("import.taken_as_nation", series.place) for series in unnamed]
    result = []
    for series in all_series:
        regions = tuple(codes[code] for code in series.observed.regions)
        names = {codes.get(code, code): name for code, name in series.names.items()}
        if len(set(regions)) < len(regions):
            twice = next(code for code in regions if regions.count(code) > 1)
            problems.append(error("import.region_twice", series.place, code=twice))
        result.append(replace(series.changed(regions=regions), names=names))
    return result


def split_published(
    all_series: Sequence[Series], problems: list[Problem]
) -> tuple[list[Series], list[Series]]:
    """Observed all_series, and national ones that run on from the last observed population."""
    this_year = date.today().year
    ends = [series.observed.years[-1] for series in all_series if series.measure in STOCKS]
    last = max(ends, default=this_year)
    last = max((year for year in ends if year <= this_year), default=last)

    def is_projected(series: Series) -> bool:
        years = series.observed.years
        if series.measure in RATES:
            return years[-1] > last + 1
        return years[-1] > this_year >= last and years[0] >= last - _ROUND_YEARS

    published = [
        series
        for series in all_series
        if ends and is_projected(series) and set(series.observed.regions) <= {"", NATION}
    ]
    problems += [note("import.published", series.place) for series in published]
    return [series for series in all_series if series not in published], published


def region_named(text: str, names: Mapping[str, str]) -> str | None:
    """The code that is meant by a name or a code, which may have lost its first zero."""
    spellings = [(spelling, code) for code, name in names.items() for spelling in (code, name)]
    return look_up(text, spellings) or look_up(f"0{text}", spellings)


def only_area(all_series: Sequence[Series], area: str, problems: list[Problem]) -> list[Series]:
    """The all_series about one area, by its code or name, and about the country around it."""
    regions = regions_of(all_series)
    if regions == [""]:
        return [series.changed(regions=(area,)) for series in all_series]
    names = {code: name for series in all_series for code, name in series.names.items()}
    code = region_named(area, {code: names.get(code, code) for code in regions})
    if code is None and all_series:
        problems.append(error("import.no_area", area=area, regions=listed(regions)))
    return [
        part for series in all_series for part in only_regions(series, [code or "", NATION, ""])
    ]


def split_nation(
    all_series: Sequence[Series], problems: list[Problem]
) -> tuple[list[Series], list[Series]]:
    """The all_series of regions that do not overlap, and those of the country that they lie in."""
    regions = [code for code in regions_of(all_series) if code not in ("", NATION)]
    if not regions:
        return [series for series in all_series if not _is_national_moves(series)], []
    for series in all_series:
        if "" in series.observed.regions:
            found = {
                "regions": listed(regions),
                **asking("region", series.place.file, [*regions, NATION]),
            }
            problems.append(error("import.which_region", series.place, **found))
    if wholes := _wholes(regions, all_series):
        problems.append(warning("import.nested", regions=listed(wholes)))
    parts = [code for code in regions if code not in wholes]
    nation = [part for series in all_series for part in only_regions(series, [NATION])]
    own = [part for series in all_series for part in only_regions(series, parts)]
    return own, [series for series in nation if not _is_national_moves(series)]


def _is_national_moves(series: Series) -> bool:
    """Nobody moves between a country and the rest of it."""
    return series.observed.regions == (NATION,) and series.measure.startswith("moves")


def _wholes(regions: Sequence[str], all_series: Sequence[Series]) -> list[str]:
    """The regions that others are parts of, by their codes, their names or their values."""
    wholes = set()
    is_numbered = {"1", "10", "100"} <= set(regions)
    if not is_numbered:
        starts = {code[:length] for code in regions for length in (2, 4) if len(code) > length + 1}
        wholes = {code for code in starts if code.isdigit()} | _CITY_REGIONS
    counties = {code for code in regions if _COUNTY.fullmatch(code)}
    if any(not code[0].isdigit() for code in set(regions) - counties):
        wholes |= counties
    for series in all_series:
        if series.measure in STOCKS:
            for part in only_regions(series, set(regions) - wholes):
                wholes |= _sums_of_the_others(part.observed) | _sums_by_code(part.observed)
    return [code for code in regions if code in wholes] if set(regions) - wholes else []


def _sums_of_the_others(population: Observed) -> set[str]:
    """The largest region, if in some year the others have its persons at every age."""
    for values in np.nan_to_num(population.values).reshape(*population.values.shape[:2], -1):
        persons = values.sum(axis=1)
        largest = int(np.argmax(persons))
        gap = np.abs(2 * values[largest] - values.sum(axis=0)).sum()
        cells = np.count_nonzero(values[largest])
        can_tell = np.count_nonzero(persons) > 2 and cells >= (_CELLS_TO_TELL if gap else 2)
        if can_tell and gap < _SAME_PERSONS * persons[largest]:
            return {population.regions[largest]}
    return set()


def _sums_by_code(population: Observed) -> set[str]:
    """In a municipality's own codes, 1 holds 11 and 12. Codes may also just count, so we add up."""
    codes = population.regions
    starts = {code[:length] for code in codes for length in range(1, len(code))} & {*codes}
    values = np.nan_to_num(population.values[-1])
    wholes = set()
    for start in starts:
        parts = [
            at for at, code in enumerate(codes) if code.startswith(start) and code not in starts
        ]
        whole = values[codes.index(start)]
        if np.abs(whole - values[parts].sum(axis=0)).sum() < _SAME_PERSONS * whole.sum():
            wholes.add(start)
    return wholes


def region_problems(measures: Mapping[str, Observed]) -> Iterator[Problem]:
    """What shows only when the tables are together."""
    if (population := measures.get("population")) is None:
        return
    if wholes := _sums_of_the_others(population):
        whole = wholes.pop()
        parts = [code for code in population.regions if code != whole]
        yield error("import.whole_and_parts", whole=whole, parts=listed(parts))
        return
    for name, observed in measures.items():
        lacking = [code for code in population.regions if code not in observed.regions]
        if lacking and name not in RATES:
            found = {"measure": measure_word(name), "regions": listed(lacking)}
            yield warning("import.regions_lacking", **found)
