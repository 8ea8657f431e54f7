"""Made-up records for any `Form`, and what analysts do to such a table in Excel.

An edit changes a `Typed` sheet without changing what its author means by it.
"""

from dataclasses import dataclass, field

from openpyxl.utils import get_column_letter

ROWS = 6


@dataclass
class Typed:
    form: object
    records: list
    """What is meant: a dict for each row, by the fields' keys."""
    rows: list
    merged: list = field(default_factory=list)
    hidden: list = field(default_factory=list)

    def column_where(self, random, *kinds):
        found = [at for at, one in enumerate(self.form.fields) if one.kind in kinds]
        return random.choice(found) if found else None

    def add_to(self, book, name):
        sheet = book.create_sheet(name)
        for row in self.rows:
            sheet.append(row)
        for top, left, bottom, right in self.merged:
            first, last = get_column_letter(left + 1), get_column_letter(right + 1)
            sheet.merge_cells(f"{first}{top + 1}:{last}{bottom + 1}")
        for row in self.hidden:
            sheet.row_dimensions[row + 1].hidden = True


def typed(form, random):
    """Every cell is filled. Labels change halfway down, and no two numbers are alike."""
    language = random.choice(("sv", "en"))
    columns = [[_cell(one, row, language) for row in range(ROWS)] for one in form.fields]
    rows = list(zip(*columns, strict=True))
    keys = [one.key for one in form.fields]
    records = [dict(zip(keys, (meant for _, meant in row), strict=True)) for row in rows]
    header = [one.name[language] for one in form.fields]
    return Typed(form, records, [header, *([cell for cell, _ in row] for row in rows)])


def _cell(one, row, language):
    """As it is typed, and as it is meant."""
    half = row // (ROWS // 2)
    if one.kind == "number":
        number = max(one.minimum or 0, 0) + (row + 1) / 128
        return number, number
    if one.kind == "year":
        return 2030 + half, 2030 + half
    if one.kind == "ages":
        return (("20-34", (20, 34)), ("80+", (80, None)))[half]
    if one.kind == "choice":
        keys = [key for key in one.choices if key != "all"]
        key = keys[half % len(keys)] if one.name.en != "Use" else "yes"
        return one.choices[key][language], key
    text = ("Norr", "Söder")[half]
    return text, text


# Edits whose meaning is clear: the records must be read, with no warning.


def in_blocks(sheet, random):
    header, at = sheet.rows[0], random.randrange(2, ROWS)
    order = random.sample(range(len(header)), len(header))
    second = [[row[column] for column in order] for row in (header, *sheet.rows[at:])]
    sheet.rows[at:] = [*[[]] * random.randrange(3), *second]


def labels_merged_down(sheet, random):
    column = sheet.column_where(random, "text", "code", "year", "ages", "choice")
    if column is not None and len(sheet.rows[0]) > 1:  # a row merged throughout is one record
        sheet.merged += [(1, column, 3, column), (4, column, 6, column)]


def header_merged_down(sheet, random):
    sheet.rows.insert(1, [])
    sheet.merged += [(0, column, 1, column) for column in range(len(sheet.rows[0]))]


def moved_under_a_title(sheet, random):
    left = [None] * random.randrange(3)
    notes = [["Underlag till budget"], *[[]] * random.randrange(40)]
    sheet.rows[:] = [*notes, *([*left, *row] for row in sheet.rows)]


def rows_hidden(sheet, random):
    sheet.hidden += random.sample(range(1, ROWS + 1), 2)


def notes_added(sheet, random):
    sheet.rows[random.randint(1, ROWS)] += [None, "kolla detta"]
    sheet.rows.insert(random.randint(1, ROWS), ["Kommentar: enligt mötet i maj"])
    sheet.rows += [[], ["Källa: egna beräkningar"]]


CLEAR = (
    in_blocks,
    labels_merged_down,
    header_merged_down,
    moved_under_a_title,
    rows_hidden,
    notes_added,
)

# Edits that leave a doubt: the records must be read, or a cell must be reported.


def labels_typed_once(sheet, random):
    """Free texts, such as reasons, change no figure."""
    columns = [
        column
        for column, one in enumerate(sheet.form.fields)
        if one.kind in ("code", "year", "ages")
        or (one.kind == "choice" and (one.required or "all" in one.choices))
    ]
    if columns:
        _type_once(sheet, random.choice(columns))


def name_typed_once(sheet, random):
    fields = sheet.form.fields
    for column, one in enumerate(fields):
        if one.kind == "text" and not one.gaps and any(f.required for f in fields[column:]):
            _type_once(sheet, column)
            break


def _type_once(sheet, column):
    for row in (2, 3, 5, 6):
        sheet.rows[row][column] = None


def header_cell_emptied(sheet, random):
    sheet.rows[0][random.randrange(len(sheet.rows[0]))] = None


def header_merged_across(sheet, random):
    if (width := len(sheet.rows[0])) > 1:
        column = random.randrange(width - 1)
        sheet.merged.append((0, column, 0, column + 1))


def header_sorted_down(sheet, random):
    if len(sheet.rows[0]) > 1:  # a lone text above the header is a title
        sheet.rows.insert(random.randint(1, ROWS), sheet.rows.pop(0))


def side_by_side(sheet, random):
    header, down = sheet.rows[0], random.randrange(3)
    left, right = sheet.rows[:4], [*[[]] * down, header, *sheet.rows[4:]]
    left += [[None] * len(header)] * down
    sheet.rows[:] = [[*one, None, *other] for one, other in zip(left, right, strict=True)]


def subtotal_added(sheet, random):
    label = sheet.column_where(random, "text", "code", "year", "ages")
    numbers = [at for at, one in enumerate(sheet.form.fields) if one.kind == "number"]
    if label is not None and numbers:
        row = [None] * len(sheet.rows[0])
        row[label] = random.choice(("Summa", "Norr Total", "Totalt"))
        for column in numbers:
            row[column] = sum(above[column] for above in sheet.rows[1:4])
        sheet.rows.insert(4, row)


def area_as_heading(sheet, random):
    column = sheet.column_where(random, "code")
    if column is not None:
        for top in (4, 1):
            heading = [None] * column + [sheet.rows[top][column]]
            for row in sheet.rows[top : top + 3]:
                row[column] = None
            sheet.rows.insert(top, heading)


DOUBTFUL = (
    labels_typed_once,
    name_typed_once,
    header_cell_emptied,
    header_merged_across,
    header_sorted_down,
    side_by_side,
    subtotal_added,
    area_as_heading,
)
