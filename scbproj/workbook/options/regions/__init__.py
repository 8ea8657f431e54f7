"""The regional sheets, read into `Regions` and written from it."""

from scbproj.workbook.options.regions.reading import read
from scbproj.workbook.options.regions.writing import blank, pages

__all__ = ["blank", "pages", "read"]
