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
    aliases=("Housing", "Bostadsplan", "Bostadsbyggnadsplan", "Byggplan"),
    years_across="number",
    about=Text(
        "Färdigställda bostäder under basåren, och planerade därefter. Basårens medeltal ligger "
        "redan i den antagna inflyttningen, så bara byggande över eller under det ändrar "
        "folkmängden. Efter planens sista år gäller basårens nivå. Åren kan också stå som "
        "kolumnrubriker, i stället för År och Antal.",
        "Dwellings completed in the base years, and planned after them. The base years' mean is "
        "already in the assumed moves, so only building above or below it changes the population. "
        "After the plan's last year, the base years' level holds. The years may also stand as "
        "column headings, in place of Year and Number.",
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
                "Antal bostäder; ett negativt tal är rivning. En rad med 0 säger att inget byggs "
                "det året.",
                "The number of dwellings; a negative one is demolition. A row with 0 says that "
                "nothing is built that year.",
            ),
            required=True,
            minimum=-1_000_000,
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
            share_of_group=True,
        ),
        Field(
            "project",
            Text("Projekt", "Project"),
            "text",
            Text(
                "Projektets eller detaljplanens namn. Ett scenario kan ändra ett projekt för sig.",
                "The name of the project or site. A scenario can change one project alone.",
            ),
            aliases=("Kommentar", "Comment", "Detaljplan", "Projektnamn"),
            groups_rows=True,
        ),
    ),
)

TYPES = Form(
    "dwelling_types",
    Text("Bostadstyper", "Dwelling types"),
    "option",
    about=Text(
        "Vilka som bor i en bostad när den är ny och när huset blir äldre, och hur många av dem "
        "som är ett tillskott till kommunen. Byt ut standardvärdena mot kommunens egna, eller "
        "lägg till egna typer.",
        "Who lives in a dwelling when it is new and as the building ages, and how many of them "
        "are a gain to the municipality. Replace the defaults with your own, or add types.",
    ),
    fields=(
        replace(_TYPE, help=Text("Typens namn, på varje rad.", "The type's name, on every row.")),
        Field(
            "persons",
            Text("Personer per bostad", "Persons per dwelling"),
            "number",
            Text(
                "Alla åldrar tillsammans, en gång för varje typ och husålder.",
                "All ages together; once for each type and age of the building.",
            ),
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
            Text(
                "Andelarna ska summera till 100 % för varje typ och husålder.",
                "The shares must sum to 100% for each type and age of the building.",
            ),
            minimum=0,
            maximum=1,
            style="percent",
            aliases=("Andel", "Share"),
        ),
        Field(
            "building_age",
            Text("Husets ålder", "Age of building"),
            "number",
            Text(
                "Hela år efter färdigställandet, på varje rad. Tomt eller 0 är det år då huset "
                "blir klart. Mellan de angivna åldrarna ändras talen jämnt; efter den sista står "
                "de still.",
                "Whole years after completion, on every row. Empty or 0 is the year of "
                "completion. Figures change evenly between the ages given, and hold after the "
                "last.",
            ),
            minimum=0,
            maximum=200,
        ),
        Field(
            "replaced",
            Text("Ersätts utifrån", "Replaced from outside"),
            "number",
            Text(
                "Andelen av dem som senare lämnar bostäderna som ersätts av fler inflyttare till "
                "kommunen; en gång per typ. Vid 100 % behåller kommunen hela tillskottet. Tomt "
                "betyder 0: de ersätts från andra delområden.",
                "The share of those who later leave the dwellings who are replaced by more moves "
                "into the municipality; once for each type. At 100% the municipality keeps all of "
                "the gain. Empty means 0: they are replaced from other sub-areas.",
            ),
            minimum=0,
            maximum=1,
            style="percent",
        ),
        Field(
            "gain",
            Text("Tillskott till kommunen", "Gain to the municipality"),
            "number",
            Text(
                "Andelen av de boende som kommunens folkmängd ökar med; en gång per typ. De "
                "övriga hade bott i kommunen ändå. Tomt betyder 100 %.",
                "The share of the residents by which the municipality grows; once for each type. "
                "The others would have lived there anyway. Empty means 100%.",
            ),
            minimum=0,
            maximum=1,
            style="percent",
        ),
        Field(
            "first_year",
            Text("Varav första året", "Share in first year"),
            "number",
            Text(
                "Andelen som kommer det år huset blir klart; en gång per typ. Huset fylls året "
                "därpå, och kommunen får varje år samma andel av det som återstår av tillskottet. "
                "Tomt betyder 100 %.",
                "The share that comes in the year of completion; once for each type. The building "
                "fills in the next year, and each year the municipality gets the same share of "
                "what is left of its gain. Empty means 100%.",
            ),
            minimum=0.1,
            maximum=1,
            style="percent",
        ),
        Field(
            "spread",
            Text("Tillskottets spridning", "Spread of the gain"),
            "number",
            Text(
                "Standardavvikelsen, som andel av tillskottet; en gång per typ. Den används bara "
                "i osäkerhetsintervallen. Tomt betyder 0.",
                "The standard deviation, as a share of the gain; once for each type. Only the "
                "prediction intervals use it. Empty means 0.",
            ),
            minimum=0,
            maximum=1,
            style="percent",
        ),
        Field(
            "like",
            Text("Räknas som", "Counts as"),
            "text",
            Text(
                "En annan typ på bladet, eller en standardtyp, som ger allt som lämnas tomt. "
                "Då räcker en rad för var och en av planens egna typkoder.",
                "Another type on the sheet, or a default one, that gives all that is left "
                "empty. One row is then enough for each of the plan's own codes.",
            ),
        ),
    ),
)

EXISTING = Form(
    "existing_dwellings",
    Text("Befintliga bostäder", "Existing dwellings"),
    "option",
    aliases=("Bostadsbestånd", "Housing stock", "Dwelling stock"),
    about=Text(
        "Antalet bostäder i varje delområde när prognosen börjar. De angivna områdena följer då "
        "sina bostäder, och resultaten visar personer per bostad. Kommunens folkmängd ändras inte. "
        "Utan rader används bladet inte.",
        "The number of dwellings in each sub-area when the projection starts. The areas listed "
        "then follow their dwellings, and the results show persons per dwelling. The "
        "municipality's population does not change. With no rows, the sheet is not used.",
    ),
    fields=(
        replace(
            REGION,
            help=Text(
                "Delområdets kod eller namn. Tomt betyder hela kommunen.",
                "The sub-area's code or name. Empty means the whole municipality.",
            ),
        ),
        replace(
            YEAR,
            help=Text(
                "Antalet gäller den 31 december detta år; planens rader för senare år läggs till. "
                "Tomt betyder året före startåret.",
                "The count is for 31 December of this year, and the plan's rows for later years "
                "are added. Empty means the year before the first projected one.",
            ),
        ),
        Field(
            "number",
            Text("Antal", "Number"),
            "number",
            Text("Antal bostäder av alla typer.", "The number of dwellings of all types."),
            required=True,
            minimum=0,
            maximum=100_000_000,
            aliases=("Antal bostäder", "Bostäder", "Dwellings"),
        ),
    ),
    years_across="number",
    has_total_row=True,
)

EFFECT = Sheet("housing_effect", Text("Byggandets effekt", "Housing effect"), "result")

PER_DWELLING = Sheet("housing_stock", Text("Boende per bostad", "Persons per dwelling"), "result")

SHEETS: tuple[Sheet, ...] = (PLAN, TYPES, EXISTING, EFFECT, PER_DWELLING)
