"""The housing plan, the types of dwelling, and the sheet that shows their effect."""

from dataclasses import replace

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet
from scbproj.workbook.forms import AGES, REGION, YEAR, Field, Form

_TYPE = Field(
    "type",
    Text("Bostadstyp", "Dwelling type"),
    "text",
    Text(
        "Småhus, Flerbostadshus, Studentbostad, Seniorbostad eller en egen typ från Bostadstyper.",
        "House, Flat, Student housing, Senior housing, or a type of your own from Dwelling types.",
    ),
    required=True,
    aliases=("Typ", "Hustyp", "Type", "Type of dwelling"),
)

PLAN = Form(
    "housing_plan",
    Text("Bostadsbyggande", "Housing plan"),
    "option",
    aliases=("Housing",),
    about=Text(
        "Färdigställda bostäder under basåren, och planerade därefter. Basårens medeltal ligger "
        "redan i den antagna inflyttningen, så bara byggande över eller under det ändrar "
        "folkmängden. Efter planens sista år gäller basårens nivå.",
        "Dwellings completed in the base years, and planned after them. The base years' mean is "
        "already in the assumed moves, so only building above or below it changes the population. "
        "After the plan's last year, the base years' level holds.",
    ),
    fields=(
        replace(
            REGION,
            help=Text(
                "Delområdets kod eller namn. Tomt betyder att bostäderna inte är placerade.",
                "The sub-area's code or name. Empty means that the dwellings are not placed.",
            ),
        ),
        replace(
            YEAR,
            required=True,
            help=Text(
                "Året då bostäderna blir klara. Rader före startåret ger basnivån.",
                "The year of completion. Rows before the first projected year give the base level.",
            ),
        ),
        replace(_TYPE, gaps=True),
        Field(
            "number",
            Text("Antal", "Number"),
            "number",
            Text(
                "Antal bostäder. En rad med 0 säger att inget byggs det året.",
                "The number of dwellings. A row with 0 says that nothing is built that year.",
            ),
            required=True,
            minimum=0,
            maximum=1_000_000,
            aliases=("Antal bostäder", "Bostäder", "Dwellings"),
        ),
        Field(
            "share",
            Text("Andel som byggs", "Share built"),
            "number",
            Text(
                "Andelen som väntas bli byggd, 0–100 %. Tomt betyder alla.",
                "The share expected to be built, 0–100%. Empty means all.",
            ),
            minimum=0,
            maximum=1,
            style="percent",
            aliases=("Andel", "Sannolikhet", "Share", "Share expected to be built"),
        ),
        Field(
            "project",
            Text("Projekt", "Project"),
            "text",
            Text(
                "Projektets eller detaljplanens namn. Ett scenario kan ändra ett projekt för sig.",
                "The name of the project or site. A scenario can change one project alone.",
            ),
            aliases=("Kommentar", "Comment"),
        ),
    ),
)

TYPES = Form(
    "dwelling_types",
    Text("Bostadstyper", "Dwelling types"),
    "option",
    about=Text(
        "Vilka som bor i en ny bostad vid slutet av det år då den blir klar. Standardvärdena är "
        "modellerade, inte uppmätta: byt ut dem mot kommunens egna, eller lägg till egna typer.",
        "Who lives in a new dwelling at the end of the year of its completion. The defaults are "
        "modelled, not measured: replace them with your own, or add types.",
    ),
    fields=(
        replace(_TYPE, help=Text("Typens namn, på varje rad.", "The type's name, on every row.")),
        Field(
            "persons",
            Text("Personer per bostad", "Persons per dwelling"),
            "number",
            Text("Alla åldrar tillsammans, på typens första rad.", "All ages; once for each type."),
            minimum=0,
            maximum=20,
            style="decimal2",
        ),
        replace(
            AGES,
            help=Text(
                "En åldersgrupp per rad: 7, 20-34 eller 80+.", "One age group a row: 7, 20-34, 80+."
            ),
        ),
        Field(
            "share",
            Text("Andel av de boende", "Share of residents"),
            "number",
            Text("Typens andelar ska summera till 100 %.", "A type's shares must sum to 100%."),
            minimum=0,
            maximum=1,
            style="percent",
            aliases=("Andel", "Share"),
        ),
    ),
)

EFFECT = Sheet("housing_effect", Text("Byggandets effekt", "Housing effect"), "result")

SHEETS: tuple[Sheet, ...] = (PLAN, TYPES, EFFECT)
