"""The day on which a population is counted, and the part of a year that events are for.

A day is held as the months of the year that have passed: 0 on 1 January, 6 on 30 June or 1 July,
and 12 on 31 December.
"""

import re
from dataclasses import replace

import numpy as np

from scbproj.importing import vocabulary
from scbproj.importing.countries import country_code
from scbproj.importing.offices import stem_of
from scbproj.importing.questions import asking, asking_quarter_day
from scbproj.importing.swedish_regions import code_of
from scbproj.importing.table import Table, Variable, refusal
from scbproj.importing.vocabulary import Time, months_gone_on, read_month
from scbproj.importing.word_lists import mentions, pattern, without_accents, words
from scbproj.model.axes import Array, runs
from scbproj.problems import Problem, note, warning

_DAY = r"(?P<day>0?[1-9]|[12]\d|3[01])"
_EDGE_DAY = r"(?P<day>0?1|2[89]|3[01])"
_DAY_FIRST = rf"\b{_DAY}(?:st|nd|rd|th)? ?(?:of )?(?P<month>[a-z]{{3,9}})\b"
_MONTH_FIRST = rf"\b(?P<month>[a-z]{{3,9}}) {_EDGE_DAY}(?:st|th)?\b"
_NUMERIC = rf"(?<![^\s(]){_EDGE_DAY}(?:/|\.(?=\d\d?\.))(?P<month>\d\d?)\b"
_ISO = rf"-(?P<month>\d\d)-{_EDGE_DAY}\b"
_NOTE_LENGTH = 60
"""How far after `Reference time` the day is looked for."""


def months_gone_by(date: str) -> int | None:
    """For `MM-DD`."""
    return months_gone_on(int(date[:2]), int(date[3:])) if date else None


def stated_months_gone(table: Table, label: str, unit: str) -> int | None:
    """A date below the title's first line counts only if it says so: it may be the download's."""
    title, *below = table.title.split(" | ")
    time = table.variable("time")
    texts = [label, unit, time.name if time else "", *table.selection, title]
    texts.append(stem_of(table.place.file))
    texts += [line for line in below if re.match(rf"{pattern('phrases.on')}\b", words(line))]
    remarks = _plain(f"{table.title} | {table.notes}")
    introduced = rf"\b{pattern('phrases.reference_date')}\b.{{0,{_NOTE_LENGTH}}}"
    texts += [match[0] for match in re.finditer(introduced, remarks)]
    said = (gone for gone in map(_months_gone_in, texts) if gone is not None)
    return next(said, None)


def _plain(text: str) -> str:
    return without_accents(text).casefold()


def _before_other_dates(text: str) -> str:
    """A date after `updated` or `indelning` is not that of the values."""
    return re.split(rf"\b{pattern('phrases.other_date')}\b", _plain(text))[0]


def _is_of_projection(text: str) -> bool:
    """A projection is named after the date on which it was made."""
    return mentions("phrases.projection", text)


def _months_gone_in(text: str) -> int | None:
    text = _before_other_dates(text)
    plain = words(text)
    for expression, searched in (
        (_DAY_FIRST, plain),
        (_MONTH_FIRST, plain),
        (_NUMERIC, text),
        (_ISO, text),
    ):
        for date in re.finditer(expression, searched):
            is_edition = _is_of_projection(text) and not re.fullmatch(_EDGE_DAY, date["day"])
            if (month := read_month(date["month"])) and not is_edition:
                return months_gone_on(month, int(date["day"]))
    for name, gone in (("mid_year", 6), ("first_day", 0), ("last_day", 12)):
        if mentions(f"phrases.{name}", text):
            return gone
    if quarter := re.search(rf"\b{pattern('phrases.quarter')} ?(?P<last>[1-4]( [1-4])?)\b", plain):
        return 3 * int(quarter["last"][-1])
    return _last_month_of_year(plain)


def _last_month_of_year(plain: str) -> int | None:
    """6 for `Annual-Jun` and `year ended 30 June`."""
    match = re.search(rf"\b{pattern('phrases.annual')} (?:\d\d )?(?P<month>[a-z]+)", plain)
    return read_month(match["month"]) if match else None


def part_of_year(table: Table, label: str) -> str:
    """The heading or title that says that events are for less, or other, than a calendar year."""
    time = table.variable("time")
    months = "|".join(pattern(f"months.{month}") for month in range(1, 13))
    to = pattern("ages.to")
    between = rf"\b(?P<first>{months}) (?:\d{{4}} )?(?:{to} )?(?:\d\d? )?(?P<last>{months})\b"
    one_month = rf"(?<!\d )\b(?:{months}) \d{{4}}\b"
    quarters = rf"\b{pattern('phrases.quarter')} ?(?!1 4\b)[1-4]\b"
    title, *below = table.title.split(" | ")
    for text in (label, time.name if time else "", *table.selection, title, *below):
        plain = words(_before_other_dates(text))
        if span := re.search(between, plain):
            if (read_month(span["first"]), read_month(span["last"])) != (1, 12):
                return text
        elif (
            mentions("phrases.part_of_year", plain)
            or re.search(quarters, plain)
            or _last_month_of_year(plain) not in (None, 12)
            or (text not in below and not _is_of_projection(text) and re.search(one_month, plain))
        ):
            return text
    return ""


def event_times(table: Table, can_sum: bool) -> dict[int, Time]:
    """Each label's years, by its position. A year may be written as its first or last day.

    Quarters and months are refused unless the values can be summed to years.
    """
    times = _times(table)
    days = {time.months_gone for time in times.values()} - {None}
    for position, time in times.items():
        is_day = time.months_gone is not None and days not in ({0}, {12})
        if is_day or ((time.month or time.quarter) and not can_sum):
            raise _not_a_year(table, position)
    return {position: replace(time, months_gone=None) for position, time in times.items()}


def sum_to_years(
    table: Table, cube: Array, times: dict[int, Time], problems: list[Problem]
) -> dict[int, Time]:
    """Sum each year's quarters or months in `cube`, in the place of the first. Gives the years."""
    years = {at: time for at, time in times.items() if not (time.month or time.quarter)}
    given = [at for at in times if not np.isnan(cube[at]).all()]
    incomplete = []
    for year in sorted({times[at].year for at in given if at not in years}):
        own = [at for at in given if times[at].year == year]
        parts = [at for at in own if at not in years]
        quarters, months = (
            [at for at in parts if times[at].quarter],
            [at for at in parts if times[at].month],
        )
        whole = quarters if len(quarters) == 4 else months if len(months) == 12 else []
        values = cube[parts]
        cube[parts] = np.nan
        if len(parts) < len(own):
            table.account.enter("copy", values)
        elif whole:
            summed = values[[parts.index(at) for at in whole]]
            cube[whole[0]], years[whole[0]] = summed.sum(axis=0), Time(year)
            table.account.enter("copy", np.nansum(values) - np.nansum(summed))
            table.account.enter("not_imported", summed * np.isnan(cube[whole[0]]))
            problems.append(note("import.summed_to_years", table.place))
        else:
            table.account.enter("not_imported", values)
            incomplete.append(year)
    if incomplete and not years:
        raise refusal("part_of_year", table.place, found=_time_variable(table).labels[given[0]])
    if incomplete:
        problems.append(warning("import.incomplete_years", table.place, years=runs(incomplete)))
    return years


def population_times(
    table: Table, months_gone: int | None, problems: list[Problem]
) -> dict[int, Time]:
    """Each label's year, with the month at whose end it is counted unless that is December.

    `months_gone` is what the table or the user says.
    """
    times = _times(table)
    quarters = [position for position, time in times.items() if time.quarter]
    if quarters and len(quarters) < len(times):
        raise _not_a_year(table, quarters[0])
    if months_gone is None and table.office.counts_on_first_day:
        months_gone = 0
    if quarters and months_gone not in (0, 12):
        raise refusal("quarter_day", table.place, **asking_quarter_day(table.place.file))
    is_by_year = any(time == Time(time.year, time.period) for time in times.values())
    if months_gone is None and is_by_year:
        months_gone = _customary_months_gone(table, problems)

    result = {}
    for position, time in times.items():
        if time.month and not (table.office.counts_on_first_day and months_gone == 0):
            result[position] = time
            continue
        if time.quarter:
            gone = 3 * (time.quarter if months_gone == 12 else time.quarter - 1)
        elif time.month:
            gone = time.month - 1
        else:
            gone = (months_gone or 0) if time.months_gone is None else time.months_gone
        if gone == 0:
            problems.append(note("import.first_of_january", table.place))
        result[position] = Time(time.year - (gone == 0), time.period, month=gone % 12)
    return result


def _times(table: Table) -> dict[int, Time]:
    """Without a total over the years. Of a year with old and new borders, the new are kept."""
    labels = _time_variable(table).labels
    times = {}
    for position, label in enumerate(labels):
        is_before_change = label.endswith("-") and f"{label[:-1]}+" in labels
        if time := vocabulary.read_time(label.removesuffix("+")):
            times[position] = time
        elif not (vocabulary.is_total(label) or is_before_change):
            raise _not_a_year(table, position)
    return times


def _time_variable(table: Table) -> Variable:
    variable = table.variable("time")
    assert variable
    return variable


def _not_a_year(table: Table, position: int) -> Exception:
    variable = _time_variable(table)
    label = variable.labels[position]
    if not (label or variable.name):  # other columns have a year in their headings
        return refusal(
            "no_year", table.place_of(variable, position), **asking("year", table.place.file)
        )
    is_column_wrong = variable.name and not any(map(vocabulary.read_time, variable.labels))
    question = (
        asking("column", variable.key) if is_column_wrong or not label else asking("label", label)
    )
    return refusal("not_year", table.place_of(variable, position), found=label[:40], **question)


def _customary_months_gone(table: Table, problems: list[Problem]) -> int:
    """The office's usual day. Sweden counts on 31 December, which is assumed for the others."""
    if (gone := months_gone_by(table.office.reference_date)) is not None:
        return gone
    names = [variable.name for variable in table.variables if variable.role]
    region = table.variable("region")
    regions = [vocabulary.split_code(label)[1] for label in (region.labels if region else ())]

    def is_in(language: str, name: str) -> bool:
        return vocabulary.role_named(name, language) is not None

    is_swedish = any(map(code_of, regions)) or any(
        is_in("sv", name) and not is_in("en", name) for name in names
    )
    is_foreign = (
        (any(map(str.isalpha, table.credit)) and not is_swedish)
        or any(country_code(name) not in (None, "SE") for name in regions)
        or any(vocabulary.role_named(n) and not (is_in("sv", n) or is_in("en", n)) for n in names)
    )
    if is_foreign or not is_swedish:
        remark = warning if is_foreign else note
        question = asking("reference_date", table.place.file)
        problems.append(remark("import.assumed_date", table.place, **question))
    return 12
