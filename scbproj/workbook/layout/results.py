"""Sheets: results."""

from scbproj.workbook.layout.forms import Sheet

SHEETS: tuple[Sheet, ...] = ()
