"""Settles what each of a table's contents is: from a flag, its label, the title or a name."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scbproj.catalogue import Word
from scbproj.importing import measures, vocabulary
from scbproj.importing.aggregation import has_scb_birth_groups
from scbproj.importing.hints import Hints
from scbproj.importing.measure_checks import measure_word
from scbproj.importing.measures import UNUSED
from scbproj.importing.offices import Meaning, stem_of
from scbproj.importing.questions import asking
from scbproj.importing.reference_dates import months_gone_by, part_of_year, stated_months_gone
from scbproj.importing.swedish_regions import code_of
from scbproj.importing.table import Table, Variable, listed, refusal
from scbproj.importing.word_lists import is_listed, mentions, pattern, split_at, words
from scbproj.model.axes import Array
from scbproj.model.history import MEASURES, RATES, STOCKS, AgeBasis
from scbproj.problems import Problem, note, warning

_BY_EXACT_AGE = ("death_probability", "fertility_share")
_OUR_COLUMNS = {"year", "age", "sex", "origin"}
_ABROAD = ("immigration", "emigration")
_MOVES = {"immigration", "emigration", "moves_in", "moves_out", "net_migration"}
_COUNTY_PARTS = {
    f"{whole}_{part}": whole
    for whole in ("moves_in", "moves_out")
    for part in ("own_county", "other_counties")
}
_MOST_QUESTIONS = 12
_MANY_THOUSANDS = 3000
"""Two whole numbers this large are more likely persons than thousands."""
_FEW_VALUES = 5
"""So few small figures in thousands may well be whole, in an extract that was typed by hand."""
_LONGEST_UNIT_NOTE = 5
"""In words. A longer footnote that mentions thousands may be about anything."""


@dataclass(frozen=True)
class Content:
    positions: tuple[int, ...]
    """Of its labels. Several are parts that are to be added."""
    label: str
    measure: str
    age_basis: AgeBasis | None
    scale: float | None
    months_gone: int | None
    """For a population: 12 on 31 December and 0 on 1 January, if the table or the user says."""


def contents_of(table: Table, hints: Hints, problems: list[Problem]) -> list[Content]:
    """The contents that a history has use for. Raises `InputError` if none can be told."""
    variable = table.variable("content")
    assert variable
    meanings = _meanings(table, variable.labels, variable.codes or variable.labels, hints)
    table_name = str(table.place)
    if table.usual_measure and not any(meanings):
        meanings = [
            Meaning(table.usual_measure) if measures.is_generic(t) else None
            for t in variable.labels
        ]
        values = {"measure": measure_word(table.usual_measure), **asking("measure", table_name)}
        problems.append(warning("import.assumed_measure", table.place, **values))
    if not any(meanings):
        labels = [label for label in variable.labels if label] or [table.place.file]
        name = labels[0] if len(labels) > 1 else table_name
        question = asking("measure", name)
        if len(labels) > 1 and not variable.name:
            question["advice"] = Word("import.use_headings", {"measure": question["advice"]})
        raise refusal("no_measure", table.place, labels=listed(labels), **question)
    parts = [
        at for at, meaning in enumerate(meanings) if meaning and meaning.measure in _COUNTY_PARTS
    ]
    meanings = _with_counties_joined(meanings)
    problems += _unknown_contents(table, variable, [at for at, m in enumerate(meanings) if not m])
    found = {meaning.measure for meaning in meanings if meaning}
    unused = {UNUSED, "net_migration"} if {"immigration", "emigration"} <= found else {UNUSED}
    contents = []
    for position, (label, meaning) in enumerate(zip(variable.labels, meanings, strict=True)):
        if meaning and meaning.measure in unused:
            is_mixed = not found & _MOVES and mentions("phrases.all_moves", label)
            remark = warning if found <= unused or is_mixed else note
            code = "import.all_moves" if is_mixed else "import.unused"
            place = table.place_of(variable, position)
            problems.append(remark(code, place, label=label[:60] or table_name))
        elif meaning:
            contents.append(_content(table, position, label, meaning, found, hints))
    title = table.main_title
    if mentions("phrases.subgroup", split_at("phrases.by", title)[0]):
        for content in contents:
            if measures.is_generic(content.label):
                values = {"title": title[:80], "measure": measure_word(content.measure)}
                problems.append(warning("import.subgroup", table.place, **values))
    return _with_parts_joined(table, contents, parts, hints, problems)


def _unknown_contents(table: Table, variable: Variable, unknown: list[int]) -> Iterator[Problem]:
    """Names the contents that have no known measure, one by one unless they are many."""
    labels = [variable.labels[at] or str(table.place) for at in unknown]
    remark = note if table.office.has_other_contents else warning
    if len(labels) > _MOST_QUESTIONS:
        found = {"count": len(labels), "labels": listed(labels), **asking("measure", labels[0])}
        yield remark("import.unknown_contents", table.place, **found)
        remark = note
    for at, label in zip(unknown[:_MOST_QUESTIONS], labels, strict=False):
        place, found = table.place_of(variable, at), asking("measure", label)
        own = note if measures.is_share(label) else remark
        yield own("import.unknown_content", place, label=label[:60], **found)


def _with_counties_joined(meanings: list[Meaning | None]) -> list[Meaning | None]:
    """Read moves within and between counties as domestic moves, unless the table has those."""
    found = {meaning.measure for meaning in meanings if meaning}

    def joined(meaning: Meaning) -> Meaning | None:
        whole = _COUNTY_PARTS.get(meaning.measure)
        if whole is None:
            return meaning
        if whole in found:
            return Meaning(UNUSED)
        has_both = {f"{whole}_own_county", f"{whole}_other_counties"} <= found
        return replace(meaning, measure=whole) if has_both else None

    return [meaning and joined(meaning) for meaning in meanings]


def _with_parts_joined(
    table: Table, contents: list[Content], parts: list[int], hints: Hints, problems: list[Problem]
) -> list[Content]:
    """The contents, with those joined that are parts of one measure.

    They are SCB's two kinds of domestic moves, moves that the user has given the same measure, and
    any counts that the user says are to be added.
    """
    groups: dict[Content, list[Content]] = {}
    for content in contents:
        is_named = content.measure in _MOVES and hints.measure.named(content.label)
        is_part = content.positions[0] in parts or is_named or hints.repeats.of_table(table.place)
        alike = replace(content, positions=(), label="")
        groups.setdefault(
            alike if is_part and content.measure not in RATES else content, []
        ).append(content)
    result = []
    for first, *others in groups.values():
        labels = [content.label for content in (first, *others)]
        if others and first.positions[0] not in parts:
            found = {"measure": measure_word(first.measure), "labels": listed(labels)}
            problems.append(note("import.columns_added", table.place, **found))
        positions = tuple(content.positions[0] for content in (first, *others))
        result.append(replace(first, positions=positions, label=" + ".join(labels)))
    return result


def without_moves_inside_counties(table: Table, content: Content) -> Table:
    """The content's table, with 0 for a county's moves between its own municipalities."""
    variable, region = table.variable("content"), table.variable("region")
    if not (variable and region and content.positions[1:]):
        return table
    meanings = [measures.meaning_of(label) for label in variable.labels]
    is_inside = np.array([bool(m and m.measure.endswith("own_county")) for m in meanings])
    names = [vocabulary.split_code(label)[1] for label in region.labels]
    is_county = np.array([len(code_of(name) or "") == 2 for name in names])
    dropped = is_inside[variable.index] & is_county[region.index]
    table.account.enter("not_imported", table.values[dropped])
    return replace(table, values=np.where(dropped, 0.0, table.values))


def names_its_measure(table: Table) -> bool:
    """Whether the title, the sheet's name or a heading names a measure."""
    labels = [label for v in table.variables if v.role == "content" for label in v.labels]
    texts = [*table.title.split(" | "), table.place.sheet]
    return any(map(measures.meaning_of, labels)) or any(map(measures.meaning_in, texts))


def measures_by_label(table: Table, hints: Hints) -> dict[str, str]:
    """The measure of each content that has a known one, in a table whose variables have roles."""
    variable = table.variable("content")
    labels = variable.labels if variable else [""]
    codes = variable.codes if variable and variable.codes else labels
    meanings = _meanings(table, labels, codes, hints)
    pairs = zip(labels, _with_counties_joined(meanings), strict=True)
    return {label: meaning.measure for label, meaning in pairs if meaning}


def _meanings(
    table: Table, labels: Sequence[str], codes: Sequence[str], hints: Hints
) -> list[Meaning | None]:
    pairs = zip(labels, codes, strict=True)
    return [_meaning(table, label, code, len(labels), hints) for label, code in pairs]


def is_regional_projection(table: Table) -> bool:
    """Whether it is SCB's for counties and municipalities, by a content's code or the table's."""
    contents = [v for v in table.variables if v.role == "content"]
    texts = [text for v in contents for text in (*v.codes, *v.labels)]
    return any(mentions("phrases.regional_projection", t) for t in (*texts, _stem(table)))


def _meaning(table: Table, label: str, code: str, contents: int, hints: Hints) -> Meaning | None:
    place, office = table.place, table.office
    is_generic = measures.is_generic(label)
    table_names = [str(place), place.sheet, place.file] if contents == 1 or is_generic else []
    meaning = (
        office.meaning_of_content(code)
        or measures.meaning_of_code(code)
        or measures.meaning_of(label)
    )
    if meaning is None and is_generic:
        meaning = office.meaning_of_table(table.dataset or _stem(table))
    if meaning == Meaning(UNUSED) and _is_national_projection(table):
        abroad = [name for name in _ABROAD if is_listed(f"national_measures.{name}", label)]
        meaning = Meaning(abroad[0], "year_end") if abroad else meaning
    if named := hints.measure.named(label, *table_names):
        return meaning if meaning and meaning.measure == named else Meaning(named)
    if meaning is None and is_generic and not measures.is_share(f"{label} {table.title}"):
        texts = [*table.title.split(" | "), place.sheet]
        meaning = next(filter(None, map(measures.meaning_in, texts)), None) or _by_file_name(table)
    if meaning is None and hints.measure.default and table_names:
        return Meaning(hints.measure.default)
    return meaning


def _by_file_name(table: Table) -> Meaning | None:
    """The measure that the file's name tells, if it is one that is imported."""
    meaning = None if table.has_own_subject else measures.meaning_in(_stem(table))
    return meaning if meaning and meaning.measure in MEASURES else None


def _is_national_projection(table: Table) -> bool:
    """In SCB's, those who move in are immigrants."""
    origin = table.variable("origin")
    return origin is not None and has_scb_birth_groups(origin) and not table.variable("region")


def _content(
    table: Table, position: int, label: str, meaning: Meaning, found: set[str], hints: Hints
) -> Content:
    names = (label, table.place.sheet, table.place.file)
    unit = table.units.get(label, "").strip(" |") or table.units.get("", "").strip(" |")
    measure = meaning.measure
    scale = hints.scale.named(*names) or meaning.scale or _scale(table, label, unit, measure)
    if scale == meaning.scale and measure == "sex_ratio" and _values_of(table, label).max() < 2:
        scale = None  # The UN gave boys per girl until 2019, and then per 100 girls.
    if scale is None and measure not in RATES and table.office.scale:
        scale = _office_scale(table, label, hints)
    age_basis = hints.age_basis.named(*names) or _age_basis(table, label, meaning, found)
    age_basis = "year_end" if measure in STOCKS else age_basis or hints.age_basis.default
    age_basis = age_basis or _customary_basis(table, label, measure)
    months_gone = None
    if measure == "population":
        said = (
            months_gone_by(hints.reference_date.named(*names) or meaning.reference_date),
            months_gone_by(table.reference_date),
            stated_months_gone(table, label, unit),
            months_gone_by(hints.reference_date.default or ""),
        )
        months_gone = next((gone for gone in said if gone is not None), None)
    elif measure not in (*STOCKS, *RATES) and (text := part_of_year(table, label)):
        raise refusal("part_of_year", table.place, found=text[:80])
    return Content(
        (position,), label, measure, age_basis, scale or hints.scale.default, months_gone
    )


def _scale(table: Table, label: str, unit: str, measure: str) -> float | None:
    """A title may state the unit of rates beside counts, so there it must fit the measure."""
    is_rate = measure in RATES
    own = measures.scale_in(f"{label} | {unit}")
    if not is_rate and ((own and own < 1) or measures.is_share(unit)):
        raise refusal("rate_not_count", table.place, label=f"{label} {unit}".strip())
    for line in [*table.title.split(" | "), *_unit_notes(table)]:
        general = measures.scale_in(line)
        per = 100 if measures.is_share(line) else 1 / (general or 1)
        if per > 1 and not (unit or is_rate or own) and _may_be_rates(per, table, label):
            raise refusal("rate_not_count", table.place, label=line[:80])
        if general and not own and (general < 1) == is_rate:
            return general
    return own


def _office_scale(table: Table, label: str, hints: Hints) -> float | None:
    """The UN's shares have the same columns as its counts, and its thousands have decimals."""
    if measures.is_share(_stem(table)):
        raise refusal("rate_not_count", table.place, label=_stem(table))
    values = _values_of(table, label)
    are_large = np.count_nonzero(values >= _MANY_THOUSANDS) > 1
    if (are_large or np.count_nonzero(values) > _FEW_VALUES) and not (values % 1).any():
        if hints.scale.default:
            return hints.scale.default
        raise refusal("may_be_persons", table.place, **asking("scale", table.place.file))
    return table.office.scale


def _values_of(table: Table, label: str) -> Array:
    content = table.variable("content")
    assert content
    values: Array = np.nan_to_num(table.values[content.index == content.labels.index(label)])
    return values


def _unit_notes(table: Table) -> list[str]:
    return [
        line
        for line in table.notes.split(" | ")
        if len(line.split()) <= _LONGEST_UNIT_NOTE
        or re.match(rf"{pattern('phrases.unit_line')}\b", words(line))
        or mentions("phrases.figures_in", line)
    ]


def _may_be_rates(per: float, table: Table, label: str) -> bool:
    """Whether a title's `per 1 000` can be about this content, and not only about another."""
    content = table.variable("content")
    assert content
    values = _values_of(table, label)
    return bool(values.max() <= per and (len(content.labels) == 1 or (values % 1).any()))


def _age_basis(table: Table, label: str, meaning: Meaning, found: set[str]) -> AgeBasis | None:
    """What the table itself says."""
    if meaning.measure in _BY_EXACT_AGE:
        return "event"
    age = table.variable("age")
    texts = [label, age.name if age else "", table.title, _stem(table), table.notes]
    said = next(filter(None, map(measures.age_basis_in, texts)), None)
    coded = measures.meaning_of(_stem(table))
    is_life_table = {"deaths", "mean_population"} <= found and "population" not in found
    for basis in (table.age_basis, meaning.age_basis, said, coded and coded.age_basis):
        if basis:
            return basis
    return "event" if is_life_table else table.office.age_basis


def _customary_basis(table: Table, label: str, measure: str) -> AgeBasis | None:
    """What is known of tables that look like this one. Other offices have other customs."""
    if table.office.name and not table.office.is_swedish:
        return None
    names = " ".join(variable.name for variable in table.variables)
    text = f"{label} {names} {table.title} {_stem(table)}"
    if measure in RATES:
        return "year_end" if mentions("phrases.projection", text) or is_our_own(table) else None
    is_scb = measure != "deaths" and mentions("phrases.scb_events", text)
    return "year_end" if is_scb or is_our_own(table) else None


def is_our_own(table: Table) -> bool:
    """A CSV file with the name and the columns that `--csv` gives it."""
    names = {variable.name for variable in table.variables}
    return names >= _OUR_COLUMNS and _stem(table) in MEASURES


def _stem(table: Table) -> str:
    return stem_of(table.place.file).removeprefix("national_").removeprefix("published_")
