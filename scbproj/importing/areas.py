"""Sorts series by whom they are about: the area, the country around it, or a projection."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from scbproj.importing import swedish_regions
from scbproj.importing.countries import country_code, is_national_population
from scbproj.importing.measure_checks import measure_word
from scbproj.importing.overlaps import containing_regions, region_that_sums_the_others
from scbproj.importing.questions import asking
from scbproj.importing.series import AllRegions, Series
from scbproj.importing.table import listed
from scbproj.importing.vocabulary import is_label, look_up, spelled
from scbproj.model.history import NATION, RATES, STOCKS, Observed, with_leading_zeros
from scbproj.problems import Problem, error, note, warning

_PERSONS = (*STOCKS, "mean_population")
_ROUND_YEARS = 10
"""A projection that is still in use starts at most this long before the last count."""


def regions_of(all_series: Iterable[Series]) -> list[str]:
    return list(dict.fromkeys(code for series in all_series for code in series.observed.regions))


def only_regions(series: Series, kept: Iterable[str]) -> list[Series]:
    """The series with these of its regions, in the years in which they have values."""
    observed, wanted = series.observed, set(kept)
    columns = [at for at, code in enumerate(observed.regions) if code in wanted]
    if len(columns) == len(observed.regions):
        return [series]
    rows = np.flatnonzero(~np.isnan(observed.values[:, columns]).all(axis=(1, 2, 3, 4))).tolist()
    codes = [observed.regions[at] for at in columns]
    return [series.rearranged(rows, np.array([columns] * len(rows)), codes)] if rows else []


def with_one_spelling(all_series: Sequence[Series], problems: list[Problem]) -> list[Series]:
    """A region is one, whether a file has `0764`, the number 764 or only `Alvesta`."""
    all_series = _with_sweden_as_a_region([_with_lost_zeros(series) for series in all_series])
    written = regions_of(all_series)
    given = {code: name for series in all_series for code, name in series.names.items()}
    codes = with_leading_zeros(set(written), given)
    by_name = {spelled(name): code for code, name in given.items()}
    countries: dict[str, str] = {}
    for code in written:
        named = by_name.get(spelled(code), code)
        codes[code] = codes.get(named, named)
        if country := country_code(given.get(code, code)):
            codes[code] = countries.setdefault(country, codes[code])
    if set(written) == {"", NATION}:
        codes[""] = NATION
        unnamed = [series for series in all_series if "" in series.observed.regions]
        problems += [note("import.taken_as_nation", series.place) for series in unnamed]
    result = [_recoded(series, codes) for series in all_series]
    for series in result:
        regions = series.observed.regions
        if len(set(regions)) < len(regions):
            twice = next(code for code in regions if regions.count(code) > 1)
            problems.append(error("import.region_twice", series.place, code=twice))
    return result


def _recoded(series: Series, codes: Mapping[str, str]) -> Series:
    regions = tuple(codes.get(code, code) for code in series.observed.regions)
    names = {codes.get(code, code): name for code, name in series.names.items()}
    names = {code: name for code, name in names.items() if name != code}
    return replace(series.changed(regions=regions), names=names)


def _sizes(series: Series) -> dict[str, float]:
    sums = np.nansum(series.observed.values, axis=(0, 2, 3, 4))
    return dict(zip(series.observed.regions, sums.tolist(), strict=True))


def _with_lost_zeros(series: Series) -> Series:
    """Excel saves `00`, `01` and `0180` as 0, 1 and 180. A district may also be called 0."""
    regions, sizes = series.observed.regions, _sizes(series)
    padded = {code: swedish_regions.code_of(code) or "" for code in regions if code.isdigit()}
    has_levels = {1} < set(map(len, regions)) and max(map(len, regions)) > 2
    if has_levels and all(map(padded.get, regions)) and not series.names:
        return _recoded(series, padded)
    largest = max(sizes, key=lambda code: sizes[code])
    is_zero = largest in ("0", "000", "0000") and largest not in series.names
    others = [size for code, size in sizes.items() if code != largest]
    # The country is at least the sum of one level, and a table seldom has more than three.
    levels = 1 if largest == "0" else 3
    is_nation = is_zero and NATION not in regions and levels * sizes[largest] >= 0.99 * sum(others)
    return _recoded(series, {largest: NATION}) if is_nation else series


def _with_sweden_as_a_region(all_series: Sequence[Series]) -> Sequence[Series]:
    """Beside other countries, Sweden is one of the regions, and not the country around them."""
    names = {code: name for series in all_series for code, name in series.names.items()}
    sweden = names.get(NATION, "")
    if not is_label("sweden", sweden):
        return all_series
    others = [names.get(code, code) for code in regions_of(all_series) if code != NATION]
    has_country = any(
        country_code(name) or is_label("country_group", name) or is_national_population(name)
        for name in others
    )
    populations = [_sizes(series) for series in all_series if series.measure in _PERSONS]
    has_larger = any(0 < sizes.get(NATION, 0) < max(sizes.values()) for sizes in populations)
    if not (has_country or has_larger):
        return all_series
    return [_recoded(series, {NATION: sweden}) for series in all_series]


def split_published(
    all_series: Sequence[Series], this_year: int, problems: list[Problem]
) -> tuple[list[Series], list[Series]]:
    """Observed series, and national ones that run on from the last observed population."""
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
    for series in published:
        code = "import.published" if series.measure in RATES else "import.published_counts"
        problems.append(note(code, series.place, now=this_year))
    return [series for series in all_series if series not in published], published


def region_named(text: str, names: Mapping[str, str]) -> str | None:
    """The code that is meant by a name or a code, which may have lost its first zero."""
    spellings = [(spelling, code) for code, name in names.items() for spelling in (code, name)]
    return look_up(text, spellings) or look_up(f"0{text}", spellings)


def only_area(all_series: Sequence[Series], area: str, problems: list[Problem]) -> list[Series]:
    """The series about one area, by its code or name, and about the country around it."""
    regions = regions_of(all_series)
    if regions == [""]:
        return [series.changed(regions=(area,)) for series in all_series]
    names = {code: name for series in all_series for code, name in series.names.items()}
    code = region_named(area, {code: names.get(code, code) for code in regions})
    if code is None and (official := swedish_regions.code_of(area)):
        code = next((c for c in regions if swedish_regions.code_of(c) == official), None)
    if code is None and all_series:
        problems.append(error("import.no_area", area=area, regions=listed(regions)))
    parts = [
        part for series in all_series for part in only_regions(series, [code or "", NATION, ""])
    ]
    return [replace(part, all_regions=None) for part in parts]


def split_nation(
    all_series: Sequence[Series], problems: list[Problem]
) -> tuple[list[Series], list[Series]]:
    """The series of regions that do not overlap, and those of the country that they lie in."""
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
    containing = containing_regions(regions, all_series, problems)
    parts = [code for code in regions if code not in containing]
    if containing:
        question = asking("only", "region", [*parts, *containing])
        problems.append(warning("import.nested", regions=listed(containing), **question))
    nation = [part for series in all_series for part in only_regions(series, [NATION])]
    own = [
        part
        for series in all_series
        for part in only_regions(_with_parent_as_total(series, containing), parts)
    ]
    problems += [problem for series in own for problem in _differences_from_total(series)]
    return own, [replace(s, all_regions=None) for s in nation if not _is_national_moves(s)]


def _with_parent_as_total(series: Series, containing: Sequence[str]) -> Series:
    """Keep the values of a table's only parent area as the series's total."""
    observed = series.observed
    parents = [at for at, code in enumerate(observed.regions) if code in containing]
    if series.all_regions or len(parents) != 1:
        return series
    values = (observed.values if series.stated is None else series.stated)[:, parents]
    return replace(series, all_regions=AllRegions(values, observed.regions[parents[0]]))


def _differences_from_total(series: Series) -> list[Problem]:
    whole, observed = series.all_regions, series.observed
    if not (whole and whole.check):
        return []
    parts = observed.values.reshape(len(observed.years), -1)
    if observed.unknown_age is not None:
        parts = np.hstack([parts, observed.unknown_age.reshape(len(parts), -1)])
    totals = np.nansum(whole.values.reshape(len(parts), -1), axis=1, keepdims=True)
    totals[totals == 0] = np.nan
    return whole.check.problems(parts, totals, observed.years, [""], whole.label)


def _is_national_moves(series: Series) -> bool:
    """Nobody moves between a country and the rest of it."""
    return series.observed.regions == (NATION,) and series.measure.startswith("moves")


def region_problems(measures: Mapping[str, Observed]) -> Iterator[Problem]:
    """What shows only when the tables are together."""
    if (population := measures.get("population")) is None:
        return
    are_official = all(map(swedish_regions.name_of, population.regions))
    if not are_official and (whole := region_that_sums_the_others(population)):
        parts = [code for code in population.regions if code != whole]
        yield error("import.whole_and_parts", whole=whole, parts=listed(parts))
        return
    for name, observed in measures.items():
        lacking = [code for code in population.regions if code not in observed.regions]
        if lacking and name not in RATES:
            found = {"measure": measure_word(name), "regions": listed(lacking)}
            yield warning("import.regions_lacking", **found)
