"""The analyst's own age groups, read and written."""

from collections.abc import Iterable

from scbproj.catalogue import LANGUAGES, Language, Word
from scbproj.document.page import Page
from scbproj.formats.labels import fold
from scbproj.model.age_groups import DEFAULT_SETS, AgeGroup, AgeGroups, GroupSet, default_sets
from scbproj.model.assumptions import Assumptions
from scbproj.problems import error
from scbproj.workbook.age_group_layout import AGE_GROUPS
from scbproj.workbook.long_tables import form_page
from scbproj.workbook.source import Frame, Source

_UNNAMED = GroupSet(Word("groups.own"), ())
_OUR_NAMES = {
    fold(ours.label(language)): ours.name
    for ours in (*DEFAULT_SETS, _UNNAMED)
    for language in LANGUAGES
} | {"": _UNNAMED.name}
"""A set that keeps one of these names follows the results' language."""


def read(source: Source) -> AgeGroups | None:
    sets: dict[str, tuple[str | Word, list[AgeGroup]]] = {}
    for row in source.records(AGE_GROUPS) or ():
        name = _OUR_NAMES.get(fold(row["set"] or ""), row["set"])
        key = name.key if isinstance(name, Word) else name.casefold()
        _, groups = sets.setdefault(key, (name, []))
        first, last = row["ages"]
        group = AgeGroup(first, last, row["name"] or "", row.place("ages"))
        if source.frame and not group.fits(open_age := source.frame.open_age):
            problem = error("groups.too_old", group.place, span=group.span, open_age=open_age)
            source.problems.append(problem)
        elif group in groups:
            earlier = groups[groups.index(group)].place.cells
            source.problems.append(error("groups.twice", group.place, first=earlier))
        else:
            groups.append(group)
    own = tuple(GroupSet(name, tuple(groups)) for name, groups in sets.values() if groups)
    return AgeGroups(own) if own else None


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    own = assumptions.age_groups
    return [_page(own.sets, language)] if own else []


def blank(frame: Frame, language: Language) -> list[Page]:
    """The default groups, to be changed or added to."""
    return [_page(default_sets(frame.open_age), language)]


def _page(sets: Iterable[GroupSet], language: Language) -> Page:
    rows = [
        {"set": each.label(language), "ages": (group.first, group.last), "name": group.name}
        for each in sets
        for group in each.groups
    ]
    return form_page(AGE_GROUPS, rows, language)
