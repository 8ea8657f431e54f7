"""The writer's own parts: rows built from arrays, and the axes' scales."""

from itertools import pairwise

import numpy as np
import openpyxl
import pytest

from scbproj.document.page import MOST_ROWS, Chart, Column, LongTable, Page, Series, Table
from scbproj.formats.excel import draft, fast_rows
from scbproj.formats.excel.chart_axes import Scale
from scbproj.problems import InputError
from scbproj.storage.all_sheets import write_pages

TEXTS = ["=1+1", "<r>a</r>", " a & b ", "0114", "Åre\x07", "_x0041_", "", None, "🙂", "@a", "a\nb"]
NUMBERS = [0.0, -0.0, 1 / 3, 1e-300, 1e22, -5.5, np.nan, np.inf, 123456789.123456789, 1e-5, 7]


def cells(path):
    return [
        (cell.coordinate, cell.value, cell.data_type, cell.number_format, cell.alignment.horizontal)
        for sheet in openpyxl.load_workbook(path, read_only=False)
        for row in sheet
        for cell in row
    ]


def cell_by_cell(canvas, top, columns, looks, **_):
    for column, (values, look) in enumerate(zip(columns, looks, strict=True)):
        for row, value in enumerate(values, start=top):
            canvas.put(row, column, value, look)


def test_fast_rows_equal_xlsxwriters_cell_for_cell(tmp_path, monkeypatch):
    table = Table(
        [
            Column("text", TEXTS * 3, "text"),
            Column("array", np.array(NUMBERS * 3)),
            Column("finite", np.random.default_rng(1).lognormal(0, 20, 33), "risk"),
            Column("whole", np.arange(33), "whole"),
            Column("mixed", [*TEXTS, *NUMBERS, *TEXTS], "general"),
        ],
        bold_rows=[2, 4],
    )
    pages = [LongTable("table.births", table), Page("record", "Title", tables=[table, table])]
    monkeypatch.setattr(fast_rows, "_CELLS_AT_A_TIME", 50)
    write_pages(tmp_path / "fast.xlsx", pages, "en")
    monkeypatch.setattr(draft.Canvas, "put_rows", cell_by_cell)
    monkeypatch.setattr(draft, "SparseWorksheet", None)
    write_pages(tmp_path / "plain.xlsx", pages, "en")
    fast = cells(tmp_path / "fast.xlsx")
    assert fast == cells(tmp_path / "plain.xlsx")
    values = {address: value for address, value, *_ in fast[: 34 * 5]}
    assert [values[f"A{row}"] for row in range(13, 17)] == TEXTS[:4]
    assert [values[f"B{row}"] for row in (15, 19, 20)] == [pytest.approx(1 / 3, 1e-15), None, None]


def test_a_table_too_long_for_a_sheet_is_refused_and_not_cut(tmp_path):
    table = Table([Column("value", np.zeros(MOST_ROWS))])
    with pytest.raises(InputError, match="1,048,577 rows"):
        write_pages(tmp_path / "long.xlsx", [LongTable("table.births", table)], "en")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("low", "high", "scale", "number_format"),
    [
        (0, 83_000, (0, 100_000, 20_000), "#,##0"),
        (1.43, 1.73, (1.4, 1.75, 0.05), "#,##0.00"),
        (-12, 31, (-20, 40, 10), "#,##0"),
        (0, 0, (0, 1, 0.2), "#,##0.0"),
    ],
)
def test_axes_have_round_steps(low, high, scale, number_format):
    assert Scale.around(low, high) == Scale(*scale)
    assert Scale.around(low, high).number_format() == number_format


def test_a_title_is_not_printed_alone_on_a_page(tmp_path):
    first, second = (Table([Column("value", range(rows))], "Table") for rows in (26, 20))
    page = Page("record", "Title", ["A note."] * 20, [first, second])
    write_pages(tmp_path / "out.xlsx", [page], "en")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    _, second_title = (cell.row for cell in sheet["A"] if cell.value == "Table")
    (only,) = sheet.row_breaks.brk
    assert 40 < only.id < second_title


def test_charts_beside_tables_leave_no_page_nearly_empty(tmp_path):
    tables = [Table([Column("value", range(14))], "Table") for _ in range(9)]
    (column,) = tables[0].columns
    charts = [Chart("Chart", column, [Series(column)])] * 9
    write_pages(tmp_path / "out.xlsx", [Page("record", "Title", (), tables, charts)], "en")
    breaks = [
        each.id for each in openpyxl.load_workbook(tmp_path / "out.xlsx").active.row_breaks.brk
    ]
    assert breaks
    assert all(below - above > 15 for above, below in pairwise([0, *breaks]))


def test_a_chart_stands_beside_its_own_table(tmp_path):
    tables = [Table([Column("value", range(rows))], "Table") for rows in (40, 3, 3)]
    charts = [Chart("Chart", t.columns[0], [Series(t.columns[0])]) for t in tables[1:]]
    write_pages(tmp_path / "out.xlsx", [Page("record", "Title", (), tables, charts)], "en")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    headers = [cell.row for cell in sheet["A"] if cell.value == "value"]
    assert [chart.anchor._from.row + 1 for chart in sheet._charts] == headers[1:]
    assert sheet._charts[0].anchor.to.row < headers[2]
