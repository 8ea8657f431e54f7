"""The analyst's own age groups."""

from dataclasses import replace

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet
from scbproj.workbook.forms import AGES, Field, Form

AGE_GROUPS = Form(
    "age_groups",
    Text("Åldersgrupper", "Age groups"),
    "option",
    about=Text(
        "Åldersgrupperna som resultaten redovisas i, en rad per grupp. De får överlappa. "
        "Raderna här ersätter standardgrupperna.",
        "The age groups that the results are shown in, a row for each. They may overlap. "
        "The rows here replace the default groups.",
    ),
    fields=(
        Field(
            "set",
            Text("Indelning", "Set"),
            "text",
            Text(
                "Grupper med samma indelning visas tillsammans, i ett diagram.",
                "Groups of the same set are shown together, in one chart.",
            ),
        ),
        replace(
            AGES,
            required=True,
            help=Text(
                "Ålder den 31 december: 6, 7-9 eller 80+.", "Age on 31 December: 6, 7-9 or 80+."
            ),
        ),
        Field(
            "name",
            Text("Namn", "Name"),
            "text",
            Text(
                "Till exempel Lågstadiet. Tomt ger bara åldrarna.",
                "For example, Primary school. Empty gives only the ages.",
            ),
            aliases=("Grupp", "Group"),
        ),
    ),
)

SHEETS: tuple[Sheet, ...] = (AGE_GROUPS,)
