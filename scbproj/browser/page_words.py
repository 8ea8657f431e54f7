"""A message that names a command or a flag names the page's step or field instead."""

import re

from scbproj.catalogue import Language, say
from scbproj.importing.questions import without_flags
from scbproj.problems import Problem

_ARGUMENTS = r"(?: (?:-o )?[A-ZÅÄÖ]+\.xlsx)*"
_LABELS = {
    rf"scbproj estimate{_ARGUMENTS} --whole": "subareas_name",
    "scbproj estimate": "estimate_name",
    "scbproj import": "import_tables_name",
    r"scbproj rollover(?: [A-ZÅÄÖ]+\.xlsx){3}": "rollover_regions",
    "scbproj rollover": "rollover_name",
    "scbproj run": "way_workbook",
    "--last-year": "last_year",
    "scbproj template": "templates",
    "--base-years": "backtest_base_years",
    "--first-year": "first_year",
}


def page_message(problem: Problem, language: Language) -> str:
    return page_text(without_flags(problem).message(language).strip(), language)


def page_text(message: str, language: Language) -> str:
    if "scbproj " not in message and "--" not in message:
        return message
    message = message.replace(" (--only)", "")
    for typed, key in _LABELS.items():
        label = say(f"page.{key}", language).partition(" (")[0]
        quoted = say("page.quoted", language, label=label)
        message = re.sub(rf"[“”]?{typed}{_ARGUMENTS}”?", quoted, message)
    return message
