"""Checks a series against what its measure can be, and gives births their usual shape."""

from dataclasses import replace

import numpy as np

from scbproj.catalogue import Word
from scbproj.importing.questions import asking
from scbproj.importing.table import refusal
from scbproj.model.axes import FERTILE_AGES, MEN, WOMEN
from scbproj.model.history import RATES, STOCKS, Observed
from scbproj.problems import Place, Problem, note, warning

OF_MOTHERS = ("births", "fertility_rate", "fertility_share")
_HIGHEST = {
    "death_rate": 10,
    "death_probability": 1,
    "fertility_rate": 1,
    "total_fertility": 15,
    "sex_ratio": 2,
}
_MOST_PERSONS = 1e11


def measure_word(measure: str) -> Word:
    return Word(f"measure.{measure}")


def checked(
    observed: Observed, measure: str, is_our_own: bool, place: Place, problems: list[Problem]
) -> Observed:
    """Raises `InputError` if the values cannot be of this measure."""
    values, name = np.nan_to_num(observed.values), measure_word(measure)
    if measure != "net_migration" and values.min() < 0:
        year = observed.years[int(np.argwhere(values < 0)[0, 0])]
        found = {"year": year, "value": values.min(), **asking("measure", place.file)}
        raise refusal("negative", place, measure=name, **found)
    if (highest := np.abs(values).max()) > _HIGHEST.get(measure, _MOST_PERSONS):
        raise refusal("too_high", place, measure=name, value=highest, **asking("scale", place.file))
    if measure in (*OF_MOTHERS, "total_fertility"):
        observed = _of_women(observed, measure != "births" or is_our_own)
    return _fertile(observed, measure, place, problems) if measure in OF_MOTHERS else observed


def unit_warnings(observed: Observed, measure: str, place: Place, label: str) -> list[Problem]:
    """For counts in no stated unit, whose decimals suggest rates or thousands."""
    values = np.abs(np.nan_to_num(observed.values))
    fractions = values[values % 1 > 0]
    if measure in RATES or not fractions.size:
        return []
    name = label or place.file
    found = {"measure": measure_word(measure), "value": fractions.max(), **asking("scale", name)}
    if values.max() < 1:
        return [warning("import.like_rates", place, **found)]
    has_few_decimals = np.allclose(fractions.round(3), fractions, rtol=0, atol=1e-9)
    if measure in STOCKS and len(observed.ages) == 1 and has_few_decimals:
        return [warning("import.like_thousands", place, **found)]
    return []


def _of_women(observed: Observed, is_mothers_sex: bool) -> Observed:
    """Births that all stand on women's rows are by the mother's sex, and hold both sexes."""
    if observed.values.shape[3] == 1:
        return observed
    men, women = observed.values[:, :, :, MEN], observed.values[:, :, :, WOMEN]
    no_boys = not np.nan_to_num(men).any()
    too_many_girls = not np.isnan(men).all() and np.nansum(women) > 30
    if not (no_boys and (is_mothers_sex or too_many_girls)):
        return observed
    unknown = observed.unknown_age
    return replace(
        observed,
        values=observed.values[:, :, :, WOMEN:],
        unknown_age=None if unknown is None else unknown[..., WOMEN:],
    )


def _fertile(observed: Observed, measure: str, place: Place, problems: list[Problem]) -> Observed:
    """Without the empty ages at which nobody gives birth."""
    spans = observed.spans
    used = np.flatnonzero(np.nan_to_num(observed.values).any(axis=(0, 1, 2, 3))).tolist()
    if len(spans) == 1:
        return observed
    if measure == "births" and used == [0] and spans[0] == (0, 0):
        problems.append(note("import.newborns", place))
        return replace(observed, values=observed.values[..., :1], ages=(0,), last_age=None)
    for first, last in (spans[at] for at in used):
        if first > FERTILE_AGES[-1] + 10 or (last is not None and last < FERTILE_AGES[0]):
            raise refusal("not_mothers", place, age=first, **asking("measure", place.file))
    usual = [at for at, (first, _) in enumerate(spans) if 15 <= first <= 49]
    kept = slice(min(used + usual, default=0), max(used + usual, default=len(spans) - 1) + 1)
    values, ages = observed.values[..., kept], observed.ages[kept]
    return replace(observed, values=values, ages=ages, last_age=spans[kept][-1][1])
