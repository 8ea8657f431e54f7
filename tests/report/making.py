"""Results workbooks, and their cells as openpyxl reads them."""

import openpyxl

from scbproj.features.compute import compute
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.results_workbook import result_sheets


class Written:
    def __init__(self, path):
        self.path = path
        self.book = openpyxl.load_workbook(path, data_only=True)

    def rows(self, sheet):
        return list(self.book[sheet].values)

    def texts(self, sheet):
        return [cell for row in self.rows(sheet) for cell in row if isinstance(cell, str)]

    def columns(self, sheet, first_header, left=0):
        """The table under the row that begins with `first_header`, as columns by header."""
        rows = [row[left:] for row in self.rows(sheet)]
        top = next(index for index, row in enumerate(rows) if row[0] == first_header)
        body = [row for row in rows[top + 1 :] if row[0] is not None]
        return dict(zip(rows[top], map(list, zip(*body, strict=True)), strict=True))


def written(assumptions, path, language="sv"):
    write_pages(path, result_sheets(compute(assumptions), language), language)
    return Written(path)
