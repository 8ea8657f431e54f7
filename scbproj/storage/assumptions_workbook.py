"""The assumptions workbook: read with all its problems at once, and written back."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from scbproj.catalogue import LANGUAGES, Language, say
from scbproj.document.fixed_sheet import NOTE
from scbproj.document.sheet import Content, Sheet
from scbproj.features.housing.housing_plan import unknown_areas
from scbproj.features.regions.region_data import Regions
from scbproj.features.registry import FEATURES
from scbproj.features.scenarios.level_layout import LEVELS
from scbproj.features.scenarios.scenario_layout import SCENARIOS
from scbproj.features.scenarios.scenario_rows import MAIN, Scenarios
from scbproj.formats import limits
from scbproj.formats.book import File, open_book
from scbproj.model.assumptions import Assumptions
from scbproj.model.provenance import Provenance, Remarks
from scbproj.model.results import Results
from scbproj.problems import Place, Problem, error
from scbproj.report.levels_by_year import level_sheet
from scbproj.storage.all_sheets import source_of
from scbproj.storage.guide_sheet import guide_page
from scbproj.storage.sheet_order import FETCHED, WORKED_IN, is_unused
from scbproj.workbook.grid_writing import grid_sheets, setting_values, settings_page
from scbproj.workbook.grids.arrays import gather
from scbproj.workbook.grids.blocks import read_block
from scbproj.workbook.grids.grid_sheets import choose_sheets
from scbproj.workbook.grids.run_settings import read_settings
from scbproj.workbook.source import Frame, Source
from scbproj.workbook.unread_sheets import warn_of_unread_sheets


def read_assumptions(file: File, last_year: int | None = None) -> Assumptions:
    """Read a workbook, or raise `InputError`. `last_year` overrules the workbook's own.

    The result carries a `Provenance`, with the warnings and the defaults that were used.
    """
    with open_book(file) as book:
        source = source_of(book)
        settings = read_settings(source, last_year)
        chosen = choose_sheets(source)
        blocks = {}
        for slot, sheet in chosen.sheets.items():
            if (grid := source.grid(sheet)) and (block := read_block(sheet, grid, source.problems)):
                blocks[slot] = block
            if any(problem.code == "reading.too_many_years" for problem in source.problems):
                source.raise_errors()  # the other sheets are likely as large
        fields: dict[str, Any] = gather(blocks, chosen, settings, source.problems)
        if settings.years and "start" in fields:
            source.frame = Frame(settings.years, fields["start"].shape[-1] - 1, chosen.origins)
        fields |= {feature.name: feature.read(source) for feature in FEATURES}
        source.problems += _size_errors(source, fields["regions"], fields["scenarios"])
        warn_of_unread_sheets(source, "option")
        if any(problem.severity == "error" for problem in source.problems):  # else a run tells
            source.problems += unknown_areas(fields["housing"], fields["regions"])
        source.raise_errors()
        with_formulas = tuple(
            name for one, name in source.names.items() if _has_formulas(source, one)
        )
        title = settings.title if fields["scenarios"] else _without_scenario(settings.title, source)

    assert settings.years, "unreadable years are an error"
    notes = {slot.key: block.note for slot, block in blocks.items() if block.note}
    left_out = frozenset(slot.key for slot in chosen.left_out)
    return Assumptions(
        first_year=settings.years[0],
        last_year=settings.years[-1],
        boys_share=settings.boys_share,
        foreign_child_share=settings.foreign_child_share,
        plus_minus=settings.plus_minus,
        title=title,
        remarks=Remarks(settings.source, settings.modelled, notes, left_out),
        provenance=Provenance(
            book.path.absolute(),
            book.sha256,
            source.language,
            tuple(source.problems),
            source.own_sheets,
            sheets=frozenset(sheet.key for sheet in source.names),
            with_formulas=with_formulas,
        ),
        **fields,
    )


def _has_formulas(source: Source, sheet: Sheet) -> bool:
    """Whether a sheet has the user's formulas. Ours sum a grid's columns, or name held years."""
    if sheet.role not in ("input", "option"):
        return False
    grid = source.book.grid(source.names[sheet])
    cells = grid.markup.formulas or ()
    if sheet.role == "input":
        return any(row != NOTE[0] for row, _ in cells)
    return any(sheet is not LEVELS or isinstance(grid.cell(*cell), float) for cell in cells)


def _without_scenario(title: str, source: Source) -> str:
    """Take the scenario's name out of the title, which is sent on.

    Version 1.0 put it last in the title of one region's results, and on their record of the run.
    """
    records = [sheet for sheet in source.names if sheet.key == "record"]
    if " – " in title and records and (grid := source.grid(records[0])):
        labels = [say("record.scenario", language) for language in LANGUAGES]
        for row in range(len(grid.rows)):
            ending = f" – {grid.cell(row, 1)}"
            if grid.cell(row, 0) in labels and title.endswith(ending):
                return f"{title.removesuffix(ending)} – scenario"
    return title


def _size_errors(
    source: Source, regions: Regions | None, scenarios: Scenarios | None
) -> list[Problem]:
    """Refuse a run that would take hours, before it begins."""
    if scenarios is None:
        return []
    count = len({row.scenario for row in scenarios.rows if row.on} - {MAIN})
    place = Place(source.names.get(SCENARIOS, ""))
    if count > limits.SCENARIOS:
        return [error("reading.too_many_scenarios", place, count=count, limit=limits.SCENARIOS)]
    areas, most = len(regions.codes) if regions else 1, limits.REGIONAL_PROJECTIONS
    if areas * (count + 1) > most:
        values = {"regions": areas, "count": count + 1, "limit": most, "room": most // areas - 1}
        return [error("reading.too_many_projections", place, **values)]
    return []


def assumption_sheets(
    assumptions: Assumptions, language: Language, blanks: Collection[str] = ()
) -> list[Content]:
    """All the workbook's sheets.

    `blanks` are features to offer sheets for, if they are off. With them comes a guide.
    """
    settings = settings_page(setting_values(assumptions, language), language)
    sheets = [settings, *input_sheets(assumptions, language, blanks)]
    if not blanks:
        return sheets
    notes = [assumptions.title] if assumptions.title else []
    notes += [say("inputs.modelled", language)] if assumptions.remarks.modelled else []
    has_plan = "housing" in blanks or assumptions.housing is not None
    guide = guide_page(language, origins=assumptions.origins, has_plan=has_plan, notes=notes)
    return [guide, *sheets]


def input_sheets(
    assumptions: Assumptions,
    language: Language,
    blanks: Collection[str] = (),
    results: Results | None = None,
) -> list[Content]:
    """All but the settings: the optional sheets, which are edited most, and then the grids.

    Where blank sheets are offered, those that are unused are hidden, and so are the records that
    nobody fills in.
    """
    frame = Frame(assumptions.years, assumptions.open_age, assumptions.origins)
    sheets: list[Content] = []
    rows = assumptions.scenarios.rows if assumptions.scenarios else ()
    if results or "scenarios" in blanks or any(row.path for row in rows):
        sheets.append(level_sheet(assumptions, language, results))
    for feature in FEATURES:
        pages = feature.write(assumptions, language)
        offered = feature.blank(frame, language) if feature.blank and blanks else []
        if feature.name in blanks:
            pages += [new for new in offered if all(new.sheet != page.sheet for page in pages)]
        for page in pages:
            is_record = feature.blank is None or page.sheet in FETCHED
            is_idle = is_record or is_unused(page, offered, language)
            hide = bool(blanks) and is_idle and page.sheet not in WORKED_IN
            sheets.append(replace(page, hidden=True) if hide else page)
    used = results.effective if results else None
    return [*sheets, *grid_sheets(assumptions, language, used)]
