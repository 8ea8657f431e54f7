"""The sheet `Antaganden per år`: the typed levels, beside the observed, estimated and used ones."""

from collections.abc import Mapping, Sequence
from math import isfinite

from scbproj.catalogue import Language, say
from scbproj.document.key_figures import FIGURES
from scbproj.document.level_sheet import ByYear, Level, LevelSheet
from scbproj.features.scenarios.level_layout import LEVEL_NAMES, level_key
from scbproj.features.scenarios.scenario_rows import Row
from scbproj.model.assumptions import Assumptions
from scbproj.model.engine import project
from scbproj.model.results import Results
from scbproj.problems import InputError
from scbproj.report.timeline import Timeline

OBSERVED_YEARS = 5
_UNITS = {
    "fertility": "levels.unit_children",
    "life_expectancy_men": "levels.unit_years",
    "life_expectancy_women": "levels.unit_years",
    "immigration": "levels.unit_persons",
    "emigration": "levels.unit_persons",
    "net_migration": "levels.unit_abroad",
    "moves_in": "levels.unit_persons",
    "moves_out": "levels.unit_persons",
    "net_moves": "levels.unit_persons",
    "net_total": "levels.unit_all_moves",
}
"""The levels that the sheet offers, in order."""
_DOMESTIC = ("moves_in", "moves_out", "net_moves", "net_total")
_NOTES = ("levels.note_typing", "levels.note_holding", "levels.note_figures")


def level_sheet(
    assumptions: Assumptions, language: Language, results: Results | None = None
) -> LevelSheet:
    """With `results`, each level also gets a row with what the projection used."""
    rows = assumptions.scenarios.rows if assumptions.scenarios else ()
    typed = {level_key(row): row for row in rows if row.path}
    estimated, used = _estimated(assumptions), _figures(results) if results else {}
    keys = [key for key in _UNITS if key in estimated or key in used or key in typed]
    only_net = "immigration" not in estimated and "moves_in" not in estimated

    levels = []
    for key in dict.fromkeys([*keys, *typed]):
        shown = {}
        if key in estimated:
            unit = "levels.unit_persons" if only_net and key == "net_migration" else _UNITS[key]
            shown[f"{say('levels.estimated', language)}, {say(unit, language)}"] = estimated[key]
        if key in used:
            by_year = {year: used[key][year] for year in assumptions.years if year in used[key]}
            shown[say("levels.used", language)] = by_year
        levels.append(_level(key, typed.get(key), shown, language))

    projected = assumptions.years
    known = {year for by_year in estimated.values() for year in by_year}
    years = {year for year in known if year >= projected[0] - OBSERVED_YEARS}
    years |= {*projected, *(year for level in levels for year in level.typed)}
    return _sheet(levels, sorted(years), projected, language)


def blank_level_sheet(years: range, has_domestic_moves: bool, language: Language) -> LevelSheet:
    keys = [key for key in _UNITS if has_domestic_moves or key not in _DOMESTIC]
    return _sheet([_level(key, None, {}, language) for key in keys], years, years, language)


def _sheet(
    levels: Sequence[Level], years: Sequence[int], projected: range, language: Language
) -> LevelSheet:
    notes = [say(key, language) for key in _NOTES[: 3 if any(one.shown for one in levels) else 2]]
    return LevelSheet(notes=notes, years=years, projected=projected, levels=levels)


def _level(key: str, row: Row | None, shown: Mapping[str, ByYear], language: Language) -> Level:
    return Level(
        label=LEVEL_NAMES[key][language],
        style=FIGURES[_figure_name(key)].style if key in _UNITS else "general",
        typed=dict(row.path) if row else {},
        until=row.last_year if row else None,
        reason=row.reason if row else "",
        shown=shown,
    )


def _figure_name(key: str) -> str:
    return "total_fertility" if key == "fertility" else key


def _estimated(assumptions: Assumptions) -> dict[str, ByYear]:
    """The levels that the grids give by themselves, after the observed ones."""
    try:
        outcome = project(assumptions)
    except InputError:  # net migration empties a cohort, which a run will tell
        return {}
    return _figures(Results(given=assumptions, effective=assumptions, outcome=outcome))


def _figures(results: Results) -> dict[str, ByYear]:
    timeline = Timeline.of(results)
    return {
        key: {year: float(v) for year, v in zip(timeline.years, values, strict=True) if isfinite(v)}
        for key in _UNITS
        if (values := timeline.figures.get(_figure_name(key))) is not None
    }
