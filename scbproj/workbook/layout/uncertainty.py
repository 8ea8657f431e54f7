"""Sheets: uncertainty."""

from scbproj.workbook.layout.forms import Sheet

SHEETS: tuple[Sheet, ...] = ()
