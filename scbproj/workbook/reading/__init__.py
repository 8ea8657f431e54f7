"""Reads an assumptions workbook, and reports all its problems at once."""

from pathlib import Path
from typing import Any

from scbproj.files.book import open_book
from scbproj.model.assumptions import Assumptions
from scbproj.model.provenance import Provenance, Remarks
from scbproj.workbook.options.features import FEATURES
from scbproj.workbook.reading.arrays import gather
from scbproj.workbook.reading.blocks import read_block
from scbproj.workbook.reading.settings import read_settings
from scbproj.workbook.reading.sheets import choose_sheets
from scbproj.workbook.source import Frame, Source


def read_assumptions(path: Path, last_year: int | None = None) -> Assumptions:
    """Read a workbook, or raise `InputError`. `last_year` overrules the workbook's own.

    The result carries a `Provenance`, with the warnings and the defaults that were used.
    """
    with open_book(path) as book:
        source = Source(book)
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
        options = [option for feature in FEATURES for option in feature.read(source)]
        source.raise_errors()

    assert settings.years, "unreadable years are an error"
    notes = {slot.key: block.note for slot, block in blocks.items() if block.note}
    left_out = frozenset(slot.key for slot in chosen.left_out)
    return Assumptions(
        first_year=settings.years[0],
        last_year=settings.years[-1],
        boys_share=settings.boys_share,
        foreign_child_share=settings.foreign_child_share,
        title=settings.title,
        options=(
            *options,
            Remarks(settings.source, settings.modelled, notes, left_out),
            Provenance(
                path.absolute(),
                book.sha256,
                source.language,
                tuple(source.problems),
                source.own_sheets,
            ),
        ),
        **fields,
    )
