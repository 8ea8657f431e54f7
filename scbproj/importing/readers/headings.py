"""What the headings say about the columns of values under them."""

import re
from collections.abc import Sequence

from scbproj.importing import vocabulary
from scbproj.importing.measures import is_generic, meaning_of
from scbproj.importing.offices import Office
from scbproj.importing.readers.headers import Row, is_value, label_of
from scbproj.importing.swedish_regions import code_of
from scbproj.importing.table import Role

_TIME = re.compile(
    r"(?:\b(?:år|year)\s*|^X)?(?<![^\W_])([12]\d{3}(?:M\d\d|[KQ][1-4]|[-–][12]\d{3})?)(?![^\W_])"
)
_THOUSAND = re.compile(r"(?<!\d)1\s*000(?!\d)")
_YEARS = range(1700, 2201)
_LONGEST_AGE = 5
"""In words."""
_TOTAL = "total"

Heading = dict[Role, str]
"""The labels that a column's header gives all its values."""


def headings_of(header: Sequence[Row], columns: Sequence[int], office: Office) -> list[Heading]:
    """Each value column's labels. An upper row's cell also serves the empty ones to its right."""
    headings: list[Heading] = [{} for _ in columns]
    for row in header:
        labels = [label_of(row[column]) if column < len(row) else "" for column in columns]
        if row is not header[-1]:
            for position in range(1, len(labels)):
                labels[position] = labels[position] or labels[position - 1]
        for heading, more in zip(headings, _row_headings(labels, office), strict=True):
            for role, label in more.items():
                heading[role] = f"{heading.get(role, '')} {label}".strip()
    return headings


def _row_headings(labels: Sequence[str], office: Office) -> list[Heading]:
    codes = [vocabulary.split_code(label)[0] for label in labels]
    has_regions = any(code.isdigit() and int(code) not in _YEARS for code in codes)
    headings = [_by_office(label, office) or _heading(label, has_regions) for label in labels]
    _mark_totals(headings)
    _share_contents(headings)
    return headings


def _by_office(label: str, office: Office) -> Heading:
    """The UN writes `PopMale` and `mxF`."""
    for sex, expression in office.sex_in_headings.items():
        if (content := re.sub(expression, "", label)) not in (label, ""):
            return {"content": content, "sex": sex}
    return {}


def _heading(label: str, has_regions: bool) -> Heading:
    """`Men 2015 Deaths` is a sex, a time and a content."""
    if not label:
        return {}
    if role := _role_of(label, has_regions):
        return {role: label}
    heading: Heading = {}
    if match := _TIME.search(_THOUSAND.sub(lambda number: "-" * len(number[0]), label)):
        heading["time"] = match[1]
        label = f"{label[: match.start()]} {label[match.end() :]}"
    parts = re.split(r"[\s_,]+", label.strip(" _,"))
    sexes = [part for part in parts if len(part) > 1 and vocabulary.read_sex(part) is not None]
    if len(sexes) == 1 and not vocabulary.is_total(sexes[0]):
        heading["sex"] = sexes[0]
        parts.remove(sexes[0])
    if text := " ".join(parts):
        role = _role_of(text, has_regions)
        heading |= {role: text} if role else _age_and_content(parts)
    return heading


def _age_and_content(parts: list[str]) -> Heading:
    """`0-4 years Population` has an age before its content, and `Population 65+` one after."""
    for length in range(min(_LONGEST_AGE, len(parts) - 1), 0, -1):
        for age, content, age_is_first in (
            (parts[:length], parts[length:], True),
            (parts[-length:], parts[:-length], False),
        ):
            heading: Heading = {"age": " ".join(age), "content": " ".join(content)}
            is_bare = is_value(heading["age"])
            is_age = vocabulary.read_span(heading["age"]) and (age_is_first or not is_bare)
            names_measure = meaning_of(heading["content"])
            if is_age and (names_measure or (not is_bare and _is_content(heading["content"]))):
                return heading
    return {"content": " ".join(parts)}


def _is_content(label: str) -> bool:
    return not is_value(label) and (is_generic(label) or meaning_of(label) is not None)


def _role_of(label: str, has_regions: bool) -> Role | None:
    """The role of a heading that is one label. `2080 Falun` is a region, and `2023 Men` none."""
    code, name = vocabulary.split_code(label)
    if vocabulary.read_time(label):
        return "time"
    if code.isdigit() and int(code) in _YEARS:
        is_region = code_of(name) == code or (has_regions and not _is_content(name))
        return "region" if is_region and vocabulary.read_sex(name) is None else None
    if vocabulary.read_time(code):
        return None
    if vocabulary.read_span(label):
        return "age"
    if vocabulary.read_sex(label) is not None:
        return "sex"
    if vocabulary.read_origin(label) is not None and "_" not in label:
        return "region" if vocabulary.is_nation(name) and code.isdigit() else "origin"
    if vocabulary.is_label("marital_status", label):
        return "marital_status"
    has_sex = any(vocabulary.read_sex(word) is not None for word in name.split() if word[1:])
    is_named = code.isdigit() and name[0].isupper() and not (has_sex or _is_content(name))
    return "region" if is_named and not vocabulary.is_total(name) else None


def _mark_totals(headings: list[Heading]) -> None:
    """`Total Deaths` beside `Men Deaths` is the total of the sexes, and so is `Deaths`."""
    roles = {role for heading in headings for role in heading} - {"content"}
    split_contents = {h.get("content", "") for h in headings if h.keys() - {"content", "time"}}
    for heading in headings:
        text = heading.get("content", "")
        lacking = sorted(roles - heading.keys())
        content = max((c for c in split_contents if c in text), key=len, default="")
        label = text.replace(content, "", 1).strip(" ,") if content else text
        is_unknown_age = "age" in lacking and label and vocabulary.is_unknown(label)
        if lacking and (vocabulary.is_total(label) or is_unknown_age) and not meaning_of(label):
            heading.pop("content")
            heading |= dict.fromkeys(lacking, label)
            if content:
                heading["content"] = content
        elif content and not label:
            heading |= {role: _TOTAL for role in lacking if role != "time"}


def _share_contents(headings: list[Heading]) -> None:
    """In `Population, Men, Women` the first column names the content, and is the total."""
    contents = {heading["content"] for heading in headings if "content" in heading}
    total: Heading = {}
    for heading in headings:
        splits = heading.keys() & {"sex", "age", "origin"}
        if "content" in heading:
            total = heading if not splits and _is_content(heading["content"]) else {}
        elif splits == {"origin"} and len(contents) > 1:
            # Beside several contents, it is not said which of them the foreign-born are part of.
            heading["content"] = heading.pop("origin")
        elif total and splits and heading.get("time") == total.get("time"):
            heading["content"] = total["content"]
            total |= dict.fromkeys(splits, _TOTAL)
