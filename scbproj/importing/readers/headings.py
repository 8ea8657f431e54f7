"""What the headings say about the columns of values under them."""

import re
from collections.abc import Collection, Sequence
from itertools import chain

from scbproj.importing import vocabulary
from scbproj.importing.hints import HEADING_KINDS, ROLES_BY_KIND, Hints
from scbproj.importing.measures import is_generic, meaning_of
from scbproj.importing.offices import Meaning, Office
from scbproj.importing.readers.headers import Row, is_value, label_of
from scbproj.importing.swedish_regions import code_of
from scbproj.importing.table import Role
from scbproj.model.axes import MEN, NATIVE, WOMEN

_TIME = re.compile(
    r"(?:\b(?:år|year)\s*|^X)?(?<![^\W_])([12]\d{3}(?:M\d\d|[KQ][1-4]|[-–][12]\d{3})?)(?![^\W_])"
)
_GLUED_YEAR = re.compile(r"([^\W\d_]{3,})((?:19|20)\d\d)")
_SEX_AND_AGE = re.compile(r"([^\W\d_])_?(\d.*)")
_PLACEHOLDERS = {"year": r"([12]\d{3})", "age": r"(\d.*?)"}
_THOUSAND = re.compile(r"(?<!\d)1\s*000(?!\d)")
_YEARS = range(1700, 2201)
_LONGEST_AGE = 5
"""In words."""
_TOTAL = "total"

Heading = dict[Role, str]
"""The labels that a column's header gives all its values."""


def headings_of(
    header: Sequence[Row], columns: Sequence[int], office: Office, taken: Collection[Role] = ()
) -> list[Heading]:
    """Each value column's labels. `taken` are the roles that the columns of labels have."""
    headings: list[Heading] = [{} for _ in columns]
    for labels in header_texts(header, columns):
        for heading, more in zip(headings, _row_headings(labels, office, taken), strict=True):
            for role, label in more.items():
                heading[role] = f"{heading.get(role, '')} {label}".strip()
    return headings


def header_texts(header: Sequence[Row], columns: Sequence[int]) -> list[list[str]]:
    """Each row's text over each column. An upper row's cell serves the empty ones to its right."""
    rows = [[label_of(row[c]) if c < len(row) else "" for c in columns] for row in header]
    for labels in rows[:-1]:
        for position in range(1, len(labels)):
            labels[position] = labels[position] or labels[position - 1]
    return rows


def description_of_column(hints: Hints, letter: str, text: str) -> Heading | None:
    """What the user says of a column of values, by its letter, its heading or a pattern."""
    kinds = "|".join(HEADING_KINDS)
    found: Heading | None = None
    # What is said of one column comes last, and so overrules a pattern.
    for key in sorted(hints.heading.values, key=lambda key: not re.search(r"[{*]", key)):
        parts = re.split(rf"\{{({kinds})\}}", key)
        literal = [re.escape(part).replace(r"\*", ".*?") for part in parts[::2]]
        wanted = [_PLACEHOLDERS.get(kind, "(.+?)") for kind in parts[1::2]]
        expression = "".join(chain.from_iterable(zip(literal, [*wanted, ""], strict=True)))
        match = re.fullmatch(expression, text, re.IGNORECASE)
        if match or key == letter:
            hints.heading.unused.discard(key)
            said = dict(zip(parts[1::2], match.groups() if match else (), strict=True))
            said |= hints.heading.values[key]
            found = (found or {}) | {
                ROLES_BY_KIND[kind]: label.strip() for kind, label in said.items()
            }
    return found


def described(heading: Heading, description: Heading | None) -> Heading:
    """The heading with what the user says, in place of words that were not understood."""
    if description is None:
        return heading
    known = {
        role: text
        for role, text in heading.items()
        if (role != "content" or meaning_of(text)) and text not in description.values()
    }
    return {role: label for role, label in (known | description).items() if label}


def are_sexes_and_ages(labels: Sequence[str]) -> bool:
    """Whether a row has headings like `m0`, `m1`, `k0`, `k1`, with the same ages for both sexes."""
    ages: dict[int | None, list[str]] = {MEN: [], WOMEN: []}
    for match in filter(None, map(_SEX_AND_AGE.fullmatch, labels)):
        if vocabulary.read_span(match[2]):
            ages.setdefault(vocabulary.read_sex(match[1]), []).append(match[2])
    return len(ages[MEN]) > 1 and ages[MEN] == ages[WOMEN]


def _row_headings(labels: Sequence[str], office: Office, taken: Collection[Role]) -> list[Heading]:
    if len(set(labels)) == 1 and vocabulary.role_named(labels[0]) == "time":
        return [{} for _ in labels]  # it only names the row of dates below
    codes = [vocabulary.split_code(label)[0] for label in labels]
    numbers = {int(label) for label in labels if re.fullmatch(r"[0-9]{4,12}", label)}
    has_area_codes = len(numbers) > 1 and any(number not in _YEARS for number in numbers)
    has_regions = any(code.isdigit() and int(code) not in _YEARS for code in codes)
    stems = [match[1] for label in labels if (match := _GLUED_YEAR.fullmatch(label))]
    has_natives = any(vocabulary.read_origin(label) == NATIVE for label in labels)
    has_sexes_and_ages = are_sexes_and_ages(labels)

    def read(label: str) -> Heading:
        if has_area_codes and (label.isdigit() or vocabulary.is_all_regions(label)):
            return {"region": label}
        glued = _GLUED_YEAR.fullmatch(label)
        if glued and (stems.count(glued[1]) > 1 or meaning_of(glued[1])):
            label = f"{glued[1]} {glued[2]}"
        if has_sexes_and_ages and (match := _SEX_AND_AGE.fullmatch(label)):
            return {"sex": match[1], "age": match[2]}
        if has_natives and vocabulary.is_label("abroad", label):
            return {"origin": label}
        heading = _by_office(label, office) or _heading(label, has_regions)
        if "sex" in heading and meaning_of(label) == Meaning("births"):  # boys born
            heading["content"] = "births"
        # Beside a column of sexes, a heading can only name the sex of the newborn.
        is_births = meaning_of(heading.get("content", "")) == Meaning("births")
        if "sex" in taken and "sex" in heading and "content" in heading and not is_births:
            return {"content": label}
        return heading

    headings = [read(label) for label in labels]
    _mark_totals(headings, taken)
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
    if vocabulary.is_part(label):
        return {"content": label}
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


def _mark_totals(headings: list[Heading], taken: Collection[Role]) -> None:
    """`Total Deaths` beside `Men Deaths` is the total of the sexes, and so is `Deaths`."""
    roles = {role for heading in headings for role in heading} - {"content", *taken}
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
    ages = [heading for heading in headings if "age" in heading]
    total: Heading = {}
    for heading in headings:
        splits = heading.keys() & {"sex", "age", "origin"}
        if "content" in heading:
            total = heading if not splits and _is_content(heading["content"]) else {}
        elif len(contents) > 1 and (splits == {"origin"} or (splits == {"age"} and not ages[1:])):
            # Beside several contents, it is not said which of them such a group is part of.
            heading["content"] = heading.pop(splits.pop())
        elif total and splits and heading.get("time") == total.get("time"):
            heading["content"] = total["content"]
            total |= dict.fromkeys(splits, _TOTAL)
