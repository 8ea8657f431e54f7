"""The series of one measure, from any number of files, as one `Observed`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Word
from scbproj.importing.ages import ALL_AGES, width
from scbproj.importing.measure_checks import OF_MOTHERS, measure_word
from scbproj.importing.questions import asking
from scbproj.importing.series import Series
from scbproj.model.axes import OPEN_AGES, Array, runs
from scbproj.model.history import RATES, Observed, Span, noise, unbroken
from scbproj.problems import Problem, error, warning

_REVISION = 0.01
"""Files that differ by more than this share are not two editions of the same figures."""
_END = 999


def merged(all_series: Sequence[Series], problems: list[Problem]) -> Observed:
    """The most detailed series, of which a later one replaces an earlier where they overlap.

    Enters in each series's account what became of its values.
    """
    finest = max(all_series, key=_detail)
    if len(all_series) == 1:
        finest.enter("used", finest.observed.totals())
        return finest.observed
    adds = finest.measure not in RATES
    fitting = [series for series in all_series if _fits(series.observed, finest.observed, adds)]
    spans = _common_spans([series.observed for series in fitting])
    years = sorted({year for series in fitting for year in series.observed.years})
    regions = list(
        dict.fromkeys(region for series in fitting for region in series.observed.regions)
    )
    origins, sexes = finest.observed.values.shape[2:4]
    values = np.full((len(years), len(regions), origins, sexes, len(spans) + 1), np.nan)
    sources = np.zeros(values.shape, dtype=np.int16)
    for number, series in enumerate(fitting):
        at = _positions(series.observed, years, regions)
        new = _regrouped(series, spans, origins, sexes)
        series.enter("not_imported", series.observed.totals().sum() - np.nansum(new))
        for earlier in np.unique(sources[at][~np.isnan(values[at] + new)]):
            old = np.where(sources[at] == earlier, values[at], np.nan)
            fitting[earlier].enter("copy", old[~np.isnan(new)])
            problems += _disagreement(
                series, fitting[earlier], new, old, series.observed.years, True
            )
        sources[at] = np.where(np.isnan(new), sources[at], number)
        values[at] = np.where(np.isnan(new), values[at], new)
    used = np.bincount(sources.ravel(), np.nan_to_num(values).ravel(), len(fitting))
    for series, persons in zip(fitting, used, strict=True):
        series.enter("used", persons)
    result = replace(
        finest.observed,
        values=values[..., :-1],
        years=tuple(years),
        regions=tuple(regions),
        ages=tuple(first for first, _ in spans),
        last_age=spans[-1][1],
        unknown_age=None if np.isnan(values[..., -1]).all() else np.nan_to_num(values[..., -1]),
    )
    for series in all_series:
        if series not in fitting:
            problems += _left_out(series, replace(finest, observed=result))
    return result


def _detail(series: Series) -> tuple[object, ...]:
    observed = series.observed
    origins, sexes = observed.values.shape[2:4]
    by_cohort = observed.age_basis == "year_end"
    return -width(observed.spans), -observed.period, sexes, by_cohort, origins, observed.years[-1]


def _fits(observed: Observed, finest: Observed, adds: bool) -> bool:
    """Whether a series can stand beside the most detailed one. Rates cannot be summed to fit."""
    splits = zip(observed.values.shape[2:4], finest.values.shape[2:4], strict=True)
    *closed, _ = observed.spans
    differs_at_top = observed.ages[-1] in OPEN_AGES and {*closed} <= {*finest.spans} and closed
    is_as_fine = differs_at_top or width(observed.spans) == width(finest.spans)
    if observed.period != finest.period or not is_as_fine:
        return False
    if observed.age_basis != finest.age_basis and finest.spans != [ALL_AGES]:
        return False
    if adds:
        return all(own >= wanted for own, wanted in splits)
    common = _common_spans([observed, finest])
    return all(a == b for a, b in splits) and {*observed.spans, *finest.spans} <= set(common)


def _common_spans(all_observed: Sequence[Observed]) -> list[Span]:
    """The finest groups of which each series's groups are parts."""
    result: list[tuple[int, int]] = []
    spans = {span for observed in all_observed for span in _given_spans(observed)}
    for first, last in sorted((first, _END if last is None else last) for first, last in spans):
        if result and first <= result[-1][1]:
            result[-1] = (result[-1][0], max(result[-1][1], last))
        else:
            result.append((first, last))
    return unbroken((first, None if last == _END else last) for first, last in result)


def _given_spans(observed: Observed) -> list[Span]:
    """Without the groups that only fill a gap between others."""
    usual = width(observed.spans)
    empty = [np.isnan(values).all() for values in np.moveaxis(observed.values, -1, 0)]
    return [
        span
        for span, is_empty in zip(observed.spans, empty, strict=True)
        if not is_empty or span[1] is None or width([span]) <= usual
    ]


def _positions(
    observed: Observed, years: Sequence[int], regions: Sequence[str]
) -> tuple[np.ndarray, ...]:
    rows = [years.index(year) for year in observed.years]
    return np.ix_(rows, [regions.index(region) for region in observed.regions])


def _regrouped(series: Series, spans: Sequence[Span], origins: int, sexes: int) -> Array:
    """A series's values in coarser groups, and last those of unknown age.

    A group that the series covers only in part is missing. Outside the usual ages of mothers,
    a table that has all of those has no births.
    """
    observed = series.observed
    own = [(first, _END if last is None else last) for first, last in observed.spans]
    has_all_mothers = series.measure in OF_MOTHERS and own[0][0] <= 15 and own[-1][1] >= 49
    missing = np.full(observed.values.shape[:-1], np.nan)
    groups = []
    for first, last in ((first, _END if last is None else last) for first, last in spans):
        inside = [at for at, span in enumerate(own) if first <= span[0] and span[1] <= last]
        covered = sum(own[at][1] - own[at][0] + 1 for at in inside) == last - first + 1
        if covered or (has_all_mothers and inside):
            groups.append(observed.values[..., inside].sum(axis=-1))
        else:
            groups.append(0 * observed.values.sum(axis=-1) if has_all_mothers else missing)
    groups.append(missing if observed.unknown_age is None else observed.unknown_age)
    values = np.stack(groups, axis=-1)
    for axis, length in ((2, origins), (3, sexes)):
        values = values.sum(axis=axis, keepdims=True) if length == 1 else values
    return values


def _disagreement(
    series: Series, other: Series, own: Array, others: Array, years: Sequence[int], is_used: bool
) -> list[Problem]:
    both = ~np.isnan(own + others)
    differs = both & ~np.isclose(own, others, rtol=1e-6, atol=1e-9)
    if not differs.any():
        return []
    rows = np.flatnonzero(differs.any(axis=(1, 2, 3, 4)))
    gaps = np.where(differs, np.abs(own - others), 0)
    worst = np.unravel_index(np.argmax(gaps), gaps.shape)
    found = {
        "measure": measure_word(series.measure),
        "other": " ".join(filter(None, [str(other.place), other.label])),
        "count": int(differs.sum()),
        "years": runs(np.array(years)[rows]),
        "own": own[worst],
        "others": others[worst],
    }
    what = Word("import.disagreement", found)
    if not is_used:
        return [warning("import.differs_unused", series.place, what=what)]
    if gaps.sum() > _REVISION * np.abs(others[both]).sum():
        question: Mapping[str, object] = {"advice": Word("import.use_measure_and_region")}
        if series.place == other.place and series.measure not in RATES:
            question = asking("repeats", series.place.file)
        elif series.place.file == other.place.file and series.place.sheet:
            question = asking("only", "sheet", [other.place.sheet, series.place.sheet])
        return [error("import.differs_much", series.place, what=what, **question)]
    return [warning("import.differs", series.place, what=what)]


def _left_out(series: Series, merged_series: Series) -> list[Problem]:
    """A series with less detail is only compared, and what it alone has is reported as lost."""
    own, kept = series.observed, merged_series.observed
    years = [year for year in own.years if year in kept.years and own.period == kept.period]
    regions = [region for region in own.regions if region in kept.regions]
    problems = []
    compared = own.part(years, regions).totals().sum() if years and regions else 0
    series.enter("copy", compared)
    series.enter("not_imported", own.totals().sum() - compared)
    if lost := [year for year in own.years if year not in years or regions != list(own.regions)]:
        found = {"measure": measure_word(series.measure), "other": str(merged_series.place)}
        problems.append(warning("import.left_out", series.place, years=runs(lost), **found))
    if not (years and regions) or series.measure in RATES:
        return problems
    spans = _common_spans([own, kept]) if own.age_basis == kept.age_basis else [ALL_AGES]
    origins, sexes = map(min, own.values.shape[2:4], kept.values.shape[2:4])
    sides = []
    for side in (
        replace(p, observed=p.observed.part(years, regions)) for p in (series, merged_series)
    ):
        values = _regrouped(side, spans, origins, sexes)
        if spans == [ALL_AGES]:
            values[..., 0] += np.nan_to_num(values[..., 1])
        sides.append(values[..., :-1])
    summed = max(each.values[0, 0].size for each in (own, kept)) // sides[0][0, 0].size
    is_noise = np.abs(sides[0] - sides[1]) <= noise(years, summed + 1).reshape(-1, 1, 1, 1, 1)
    sides[0][is_noise] = np.nan
    return problems + _disagreement(series, merged_series, sides[0], sides[1], years, False)
