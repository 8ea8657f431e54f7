"""Drives LibreOffice Calc. It needs the module `uno`, so it runs under the system's Python.

Without arguments, each line of input is a call to `Calc` as JSON, and each line of output its
answer. With `WORKBOOK SHEET CELLS PICTURE.png`, it saves a picture of those cells.
"""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException
from com.sun.star.sheet.CellFlags import STRING, VALUE
from com.sun.star.sheet.FormulaResult import VALUE as NUMBER


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def url(path):
    return Path(path).resolve().as_uri()


class Calc:
    """One open workbook at a time. Its own file is never changed."""

    def __init__(self, desktop):
        self.desktop, self.document = desktop, None

    def open(self, path):
        self.close()
        hidden = properties(Hidden=True)
        self.document = self.desktop.loadComponentFromURL(url(path), "_blank", 0, hidden)

    def close(self):
        """Or its lock file is left behind."""
        if self.document:
            self.document.close(True)

    def sheets(self):
        return self.document.Sheets.ElementNames

    def _sheet(self, name):
        return self.document.Sheets.getByName(name)

    def _used(self, name):
        cursor = self._sheet(name).createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        return cursor

    def rows(self, sheet):
        return self._used(sheet).DataArray

    def enter(self, sheet, address, value):
        self._sheet(sheet).getCellRangeByName(address).DataArray = ((value,),)

    def save_as(self, path, kind="Calc MS Excel 2007 XML"):
        self.document.storeToURL(url(path), properties(FilterName=kind))

    def recalculate(self):
        self.document.calculateAll()

    def choices(self, sheet, address):
        """What a cell's drop-down offers."""
        source = self._sheet(sheet).getCellRangeByName(address).Validation.Formula1
        source = source if "." in source else f"{sheet}.{source}"
        cells = self.document.Sheets.getCellRangesByName(source)
        return [value for (value,) in cells[0].DataArray]

    def pivot(self, sheet, row_field=None):
        """The refreshed pivot's cells, perhaps after one more field is dragged to its rows."""
        pivot = self._sheet(sheet).DataPilotTables.getByIndex(0)
        if row_field:
            pivot.DataPilotFields.getByName(row_field).Orientation = "ROW"
        pivot.refresh()
        at = pivot.getOutputRangeByType(1)  # without the filters
        corners = at.StartColumn, at.StartRow, at.EndColumn, at.EndRow
        return self._sheet(sheet).getCellRangeByPosition(*corners).DataArray

    def charts(self, sheet, role="values-y"):
        """For each chart, each series' name and the values that it draws."""
        return [
            [_series(series, role) for kind in system.ChartTypes for series in kind.DataSeries]
            for chart in self._sheet(sheet).Charts
            for system in chart.EmbeddedObject.FirstDiagram.CoordinateSystems
        ]

    def too_narrow(self, sheet):
        """The columns in which some number would show as ####. The sheet loses its text."""
        used = self._used(sheet)
        used.clearContents(STRING)
        numbers = used.queryContentCells(VALUE), used.queryFormulaCells(NUMBER)
        spans = [at for cells in numbers for at in cells.RangeAddresses]
        indices = {index for at in spans for index in range(at.StartColumn, at.EndColumn + 1)}
        columns = [self._sheet(sheet).Columns.getByIndex(index) for index in sorted(indices)]
        widths = [column.Width for column in columns]
        used.Columns.OptimalWidth = True
        pairs = zip(columns, widths, strict=True)
        return [column.Name for column, width in pairs if column.Width > width]

    def picture(self, sheet, address, path):
        """The cells, with their charts, on a page of just their size."""
        cells = self._sheet(sheet).getCellRangeByName(address)
        styles = self.document.StyleFamilies.getByName("PageStyles")
        page = styles.getByName(self._sheet(sheet).PageStyle)
        page.HeaderIsOn = page.FooterIsOn = False
        page.LeftMargin = page.RightMargin = page.TopMargin = page.BottomMargin = 200
        page.Width, page.Height = cells.Size.Width + 450, cells.Size.Height + 450
        page.ScaleToPagesX = page.ScaleToPagesY = 1
        self._sheet(sheet).removeAllManualPageBreaks()
        chosen = uno.Any("[]com.sun.star.beans.PropertyValue", properties(Selection=cells))
        with tempfile.TemporaryDirectory() as folder:
            pdf = Path(folder, "cells.pdf")
            export = properties(FilterName="calc_pdf_Export", FilterData=chosen)
            self.document.storeToURL(url(pdf), export)
            stem = Path(path).with_suffix("")
            subprocess.run(["pdftoppm", "-png", "-r", "96", "-singlefile", pdf, stem], check=True)


def _series(series, role):
    parts = {part.Values.Role: part for part in series.DataSequences}
    values = [value if isinstance(value, float) else None for value in parts[role].Values.Data]
    return parts["values-y"].Label.Data[0], values


@contextmanager
def started():
    """A LibreOffice of our own, with a profile that is thrown away."""
    with tempfile.TemporaryDirectory() as profile:
        pipe = f"pipe,name={Path(profile).name};urp;"
        options = ["--headless", "--norestore", f"-env:UserInstallation={url(profile)}"]
        office = subprocess.Popen(
            ["soffice", *options, f"--accept={pipe}"], stdout=subprocess.DEVNULL
        )
        try:
            desktop = _connect(pipe)
            calc = Calc(desktop)
            try:
                yield calc
            finally:
                with suppress(DisposedException):
                    calc.close()
                    desktop.terminate()
                office.wait(60)
        finally:
            office.terminate()


def _connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(600):
        with suppress(NoConnectException):
            context = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
            return context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        time.sleep(0.2)
    raise TimeoutError("LibreOffice did not start")


if __name__ == "__main__":
    with started() as calc:
        if sys.argv[1:]:
            calc.open(sys.argv[1])
            calc.picture(*sys.argv[2:])
        else:
            for line in sys.stdin:
                name, *arguments = json.loads(line)
                print(json.dumps(getattr(calc, name)(*arguments)), flush=True)
