"""The sheet that says how much paths vary, read and written back."""

from typing import Any

from scbproj.catalogue import Language
from scbproj.document.page import Page
from scbproj.features.uncertainty.uncertainty_layout import CHANCE, UNCERTAINTY
from scbproj.features.uncertainty.variation import COMPONENTS, Stated, Uncertainty
from scbproj.model.assumptions import Assumptions
from scbproj.problems import error, warning
from scbproj.workbook.long_tables import form_page
from scbproj.workbook.source import Frame, Source

_INCLUDED = {"yes": True, "no": False, None: None}
_ANSWERS = {included: answer for answer, included in _INCLUDED.items()}
_LIKELY_NET_SPREAD = 0.02


def read(source: Source) -> Uncertainty | None:
    stated: dict[str, Stated] = {}
    for row in source.records(UNCERTAINTY) or ():
        name = row["component"]
        if name in stated:
            source.problems.append(error("uncertainty.twice", row.place("component")))
        stated[name] = Stated(_INCLUDED[row["included"]], row["spread"], row["persistence"])
        for key in ("spread", "persistence"):
            if name == CHANCE and row[key] is not None:
                source.problems.append(error("uncertainty.chance_has_no_level", row.place(key)))
        if name == "net_migration" and (row["spread"] or 0) > _LIKELY_NET_SPREAD:
            percent = 100 * row["spread"]
            source.problems.append(warning("uncertainty.net", row.place("spread"), percent=percent))
    chance = stated.pop(CHANCE, Stated()).included
    option = Uncertainty({n: said for n, said in stated.items() if said != Stated()}, chance)
    return None if option == Uncertainty() else option


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    option = assumptions.uncertainty
    return [_page(option, language)] if option else []


def blank(frame: Frame, language: Language) -> list[Page]:
    return [_page(Uncertainty(), language)]


def _page(option: Uncertainty, language: Language) -> Page:
    stated = {name: option.components.get(name, Stated()) for name in COMPONENTS}
    stated[CHANCE] = Stated(option.chance)
    rows: list[dict[str, Any]] = [
        said._asdict() | {"component": name, "included": _ANSWERS[said.included]}
        for name, said in stated.items()
    ]
    return form_page(UNCERTAINTY, rows, language)
