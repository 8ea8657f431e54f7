"""A sheet of estimation settings, read and written."""

import re
from dataclasses import replace
from typing import Any

from scbproj.catalogue import Language, say
from scbproj.document.page import Page, Table, Value
from scbproj.estimation.settings import Settings
from scbproj.estimation.sheets.setting_layout import SETTINGS, Setting
from scbproj.formats.numbers import Fault
from scbproj.model.axes import runs
from scbproj.problems import error
from scbproj.workbook.forms import YES_NO, Form
from scbproj.workbook.long_tables import cell_reader, fault_problems, form_page
from scbproj.workbook.source import Source

_BY_KEY = {setting.key: setting for setting in SETTINGS}
_YEARS = re.compile(r"\b([12]\d{3})(?:\s*[-–—−]\s*([12]\d{3}))?\b")
_BETWEEN_YEARS = re.compile(r"(?:[\s,;&]|och|and)*")


def read_choices(source: Source, form: Form) -> Settings | None:
    """Read the settings. `None` where the sheet is absent, or has no value filled in."""
    records = source.records(form)
    if not records:
        return None
    values: dict[str, Any] = {}
    places = {}
    for row in records:
        line, column = records.position(row.index, "value")
        setting, cell = _BY_KEY[row["setting"]], records.grid.cell(line, column)
        if row["value"] in (None, ""):
            continue
        value = cell_reader(setting, [cell])(cell)
        if value is None and setting.kind == "text":  # a dash
            continue
        if isinstance(value, Fault):
            source.problems += fault_problems(records.grid, setting, column, {line: value})
        elif setting.key in values:
            source.problems.append(error("estimate.row_twice", row.place("setting")))
        elif setting.key.endswith("_years") and value % 1:
            source.problems.append(error("estimate.whole_years", row.place("value")))
        elif setting.kind == "text" and not _listed_years(value):
            source.problems.append(error("estimate.not_years", row.place("value"), found=value))
        else:
            values[setting.key], places[setting.key] = _typed(setting, value), row.place("value")
    if "method" not in records.columns["setting"]:  # the sheet is older than that setting
        values |= {"method": "long_run_means", "method_implied": True}
    settings = Settings(**values, places=places)
    source.problems += settings.problems()
    return settings if values else None


def choices_page(form: Form, settings: Settings, language: Language) -> Page:
    """The sheet of settings, with only the values that differ from the default filled in."""
    rows = []
    for setting in SETTINGS:
        value, default = getattr(settings, setting.key), getattr(Settings(), setting.key)
        rows.append(
            {
                "setting": setting.key,
                "value": None if value == default else _shown(setting, value, language),
                "otherwise": _otherwise(setting, default, language),
                "meaning": setting.help[language],
            }
        )
    page = form_page(form, rows, language)
    names, values, *explanations = page.tables[0].columns
    lists = [tuple(name[language] for name in one.choices.values()) for one in SETTINGS]
    values = replace(values, style="general", row_choices=lists)
    return replace(page, tables=[Table([replace(names, choices=()), values, *explanations])])


def _listed_years(text: str) -> tuple[int, ...]:
    """The years in a text such as `2016; 2020-2021`. There are none if it holds anything else."""
    spans = [range(int(first), int(last or first) + 1) for first, last in _YEARS.findall(text)]
    if not (all(spans) and _BETWEEN_YEARS.fullmatch(_YEARS.sub("", text))):
        return ()
    return tuple(sorted({year for span in spans for year in span}))


def _typed(setting: Setting, value: Any) -> Any:
    if setting.kind == "text":
        return _listed_years(value)
    if setting.choices is YES_NO:
        return value == "yes"
    return int(value) if setting.key.endswith("_years") else value


def _shown(setting: Setting, value: Any, language: Language) -> Value:
    if setting.kind == "text":
        return "; ".join(say("estimate.value", language, value=span) for span in runs(value))
    if isinstance(value, bool):
        value = "yes" if value else "no"
    shown: Value = setting.choices[value][language] if setting.choices else value
    return shown


def _otherwise(setting: Setting, default: Any, language: Language) -> str:
    if setting.otherwise:
        return setting.otherwise[language]
    return say("estimate.value", language, value=_shown(setting, default, language))
