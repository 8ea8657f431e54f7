"""The sheet of levels by year: rows to type in, each above its observed and estimated figures."""

from xlsxwriter.utility import xl_range, xl_range_abs, xl_rowcol_to_cell

from scbproj.catalogue import say
from scbproj.document.level_sheet import ByYear, Level, LevelSheet
from scbproj.document.page import Style
from scbproj.formats.excel import styles, text_size
from scbproj.formats.excel.draft import Canvas
from scbproj.formats.excel.draw_pages import write_heading
from scbproj.formats.excel.print_setup import set_up_printing

LABEL, UNTIL, HELD, FIRST_YEAR = range(4)
"""The columns. The reason and then a hidden checksum follow the years."""

_WIDTHS = (290, 84, 84)
_YEAR_WIDTH, _REASON_WIDTH, _TEXT_WIDTH = 58, 280, 1050
_HELD_COLOUR = styles.tint(styles.PALETTE[1], 0.3)
_RULE_ABOVE = {"top": 1, "top_color": styles.RULE}


def write_levels(canvas: Canvas, sheet: LevelSheet) -> dict[str, int]:
    """Draw the sheet, and return the row that each level is typed in, by its label."""
    reason = FIRST_YEAR + len(sheet.years)
    year_width = max([_YEAR_WIDTH, *map(_figures_width, sheet.levels)])
    for column, width in enumerate([*_WIDTHS, *[year_width] * len(sheet.years), _REASON_WIDTH]):
        canvas.set_width(column, width)
    canvas.worksheet.set_column_pixels(
        reason + 1, reason + 1, _REASON_WIDTH, None, {"hidden": True}
    )
    text_columns = range(min(canvas.column_at(_TEXT_WIDTH), reason + 1))
    header = write_heading(canvas, canvas.name, sheet.notes, text_columns)
    _write_header(canvas, sheet, header)

    rows, row = {}, header + 1
    for level in sheet.levels:
        rows[level.label] = row
        _write_typed(canvas, sheet, level, row)
        _show_held_years(canvas, sheet, level, row, header)
        for below, (label, figures) in enumerate(level.shown.items(), start=row + 1):
            _write_figures(canvas, sheet, below, label, figures, level.style)
        row += 1 + len(level.shown)
    canvas.worksheet.hide_gridlines(2)
    canvas.worksheet.freeze_panes(header + 1, FIRST_YEAR)
    canvas.worksheet.repeat_rows(header)
    set_up_printing(canvas, canvas.left(reason + 1))
    return rows


def _figures_width(level: Level) -> int:
    figures = [figure for by_year in level.shown.values() for figure in by_year.values()]
    return text_size.values_width(figures, level.style)


def _write_header(canvas: Canvas, sheet: LevelSheet, row: int) -> None:
    language = canvas.book.language
    before = [say(key, language) for key in ("levels.component", "levels.until", "levels.held")]
    after = [say(key, language) for key in ("levels.reason", "levels.checksum")]
    headers: list[str | int] = [*before, *sheet.years, *after]
    for column, header in enumerate(headers):
        look = styles.HEADER | ({"indent": 1} if header in after else {})
        if isinstance(header, int):
            colour = styles.NAVY if header in sheet.projected else styles.MUTED
            look = look | {"align": "right", "bg_color": colour}
        canvas.put(row, column, header, look)
    canvas.heighten(row, text_size.LINE + 4)


def _write_typed(canvas: Canvas, sheet: LevelSheet, level: Level, row: int) -> None:
    field = styles.FIELD | _RULE_ABOVE
    canvas.put(row, LABEL, level.label, _RULE_ABOVE | {"bold": True})
    canvas.put(row, UNTIL, level.until, field | {"align": "left"})
    for column, year in enumerate(sheet.years, start=FIRST_YEAR):
        is_field = year in sheet.projected or year in level.typed
        canvas.put(row, column, level.typed.get(year), field if is_field else _RULE_ABOVE)
    canvas.put(row, FIRST_YEAR + len(sheet.years), level.reason, field | {"indent": 1})


def _show_held_years(
    canvas: Canvas, sheet: LevelSheet, level: Level, row: int, header: int
) -> None:
    """A formula names the years after the last typed one."""
    columns = range(FIRST_YEAR, FIRST_YEAR + len(sheet.years))
    last_typed, start, end = colour_held_years(canvas, row, header, columns, sheet.projected)
    span = f'IF({start}>{end},"",{start}&IF({start}={end},"","–"&{end}))'
    held = [y for y in sheet.projected if max(level.typed, default=y) < y <= (level.until or y)]
    text = "–".join(map(str, dict.fromkeys(held[:1] + held[-1:])))
    look = _RULE_ABOVE | {"bold": True, "align": "left", "font_color": styles.PALETTE[1]}
    canvas.put_formula(row, HELD, f'IF({last_typed}=0,"",{span})', text, look)


def colour_held_years(
    canvas: Canvas, row: int, header: int, columns: range, projected: range
) -> tuple[str, str, str]:
    """Colour a row's held years. Returns formulas for the last typed, first and last held year."""
    first, last = columns[0], columns[-1]
    typed, years = (xl_range_abs(at, first, at, last) for at in (row, header))
    last_typed = f'SUMPRODUCT(MAX(({typed}<>"")*({typed}<>"-")*({typed}<>"–")*{years}))'
    start = f"MAX({last_typed}+1,{projected[0]})"
    end = f"MIN({xl_rowcol_to_cell(row, UNTIL, True, True)},{projected[-1]})"
    year = xl_rowcol_to_cell(header, first, row_abs=True)
    rule = {
        "type": "formula",
        "criteria": f"=AND({last_typed}>0,{year}>={start},{year}<={end})",
        "format": canvas.book.format({"bg_color": _HELD_COLOUR}),
    }
    canvas.worksheet.conditional_format(row, first, row, last, rule)
    return last_typed, start, end


def _write_figures(
    canvas: Canvas, sheet: LevelSheet, row: int, label: str, figures: ByYear, style: Style
) -> None:
    canvas.put(row, LABEL, label, styles.NOTE | {"indent": 1})
    look = styles.NOTE | {"num_format": styles.NUMBER_FORMATS[style]}
    for column, year in enumerate(sheet.years, start=FIRST_YEAR):
        canvas.put(row, column, figures.get(year), look | {"italic": year in sheet.projected})
    reason = FIRST_YEAR + len(sheet.years)
    if figures:
        canvas.put(row, reason + 1, sum(figures.get(year, 0) for year in sheet.years), {})
    message = say("levels.type_above", canvas.book.language)
    refusal = {"validate": "custom", "value": "=FALSE", "error_message": message}
    canvas.worksheet.data_validation(xl_range(row, UNTIL, row, reason), refusal)
