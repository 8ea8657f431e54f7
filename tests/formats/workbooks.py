"""Small assumptions workbooks, laid out from the specification and not by our own writer."""

import openpyxl

from scbproj.storage.assumptions_workbook import read_assumptions

YEARS = (2025, 2026, 2027)
OPEN_AGE = 60
DEATHS, FERTILITY, START = "Dödsrisk män S", "Fruktsamhet S", "Startfolkmängd S"
LEAVING, ARRIVING = "Utvandringsrisk kvinnor U", "Invandring män U"


def add_sheet(book, name, header, ages, value, years=YEARS):
    """`value(age, column)` fills the table."""
    sheet = book.create_sheet(name)
    sheet["A1"] = name
    sheet["G2"], sheet["I2"], sheet["J2"] = 1, years[0], years[-1]
    sheet["K2"], sheet["L2"] = ages[0], ages[-1]
    for column, label in enumerate(["Ålder", *header], 1):
        sheet.cell(4, column, label)
    for age in ages:
        label = f"{age}+" if age == OPEN_AGE else age
        sheet.append([label, *(value(age, column) for column in range(len(header)))])
    return sheet


def sound_book():
    """All 16 sheets. Age x stands in row x + 5, but on the fertility sheets age 15 is in row 5."""
    book = openpyxl.Workbook()
    book.active.title = "Pyramid"
    book.active.append(["Startår", YEARS[0]])
    book.active.append(["Slutår", YEARS[-1]])
    ages = range(OPEN_AGE + 1)
    for size, origin in ((10, "S"), (1, "U")):
        tables = {
            "Dödsrisk": lambda age, year: 0.05 if age == OPEN_AGE else (age + year + 1) / 10_000,
            "Utvandringsrisk": lambda age, year, size=size: (age + year + size) / 10_000,
            "Invandring": lambda age, year, size=size: 100.5 - age + year + size,
        }
        start = lambda age, sex, size=size: size * (5_000 + 10 * age + sex)  # noqa: E731
        add_sheet(book, f"Startfolkmängd {origin}", ("Män", "Kvinnor"), ages, start, (2024,))
        add_sheet(book, f"Fruktsamhet {origin}", YEARS, range(15, 50), lambda age, _: age / 640)
        for kind, value in tables.items():
            for sex in ("män", "kvinnor"):
                add_sheet(book, f"{kind} {sex} {origin}", YEARS, ages, value)
    return book


def saved(path, *changes):
    """A sound workbook after `changes`: `(sheet, cell, value)`, or a function of the workbook."""
    book = sound_book()
    for change in changes:
        if callable(change):
            change(book)
        else:
            book[change[0]][change[1]] = change[2]
    book.save(path)
    return path


def each_value(sheet, change, first_row=5, first_column=2):
    for row in sheet.iter_rows(min_row=first_row, min_col=first_column):
        for cell in row:
            if cell.value is not None:
                cell.value = change(cell.value)


def figures(path):
    """All that a projection is computed from, rounded past what the formats store."""
    read = read_assumptions(path)
    arrays = {name: values.round(12).tolist() for name, values in read.arrays().items()}
    return arrays | {"years": read.years, "boys": read.boys_share}
