"""The history's sheets that steer an estimate, and the assumptions' sheets that record it."""

from dataclasses import replace

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet
from scbproj.estimation.sheets.setting_layout import SETTINGS
from scbproj.workbook.forms import SEX, Field, Form
from scbproj.workbook.history_layout import COUNTS

CHOICES = Form(
    "estimate_choices",
    Text("Val för skattningen", "Estimation settings"),
    "history",
    about=Text(
        "Styr hur scbproj estimate gör antaganden av historiken. Alla värden kan lämnas tomma.",
        "Steers how scbproj estimate makes assumptions from the history. Every value may be empty.",
    ),
    fields=(
        Field(
            "setting",
            Text("Inställning", "Setting"),
            "choice",
            Text("Vad som väljs.", "What is chosen."),
            required=True,
            choices={setting.key: setting.name for setting in SETTINGS},
        ),
        Field(
            "value",
            Text("Värde", "Value"),
            "text",
            Text("Ditt val.", "Your choice."),
            required=True,
            gaps=True,
        ),
        Field(
            "otherwise",
            Text("Tomt betyder", "Empty means"),
            "text",
            Text("Läses inte.", "Not read."),
        ),
        Field(
            "meaning",
            Text("Förklaring", "Meaning"),
            "text",
            Text("Läses inte.", "Not read."),
            style="prose",
        ),
    ),
)


def _breakdown(key: str, name: Text, about: Text, part: Field, *, by_sex: bool = True) -> Form:
    """Declare a sheet of events like the history's own, with a column that names the part."""
    shared = {field.key: field for field in COUNTS["deaths"].fields}
    keys = ("age", "sex", "value", "age_basis") if by_sex else ("age", "value", "age_basis")
    fields = (shared["year"], part, *(shared[key] for key in keys))
    return Form(f"estimate_{key}", name, "history", about=about, fields=fields)


_GROUP = Field(
    "part",
    Text("Ländergrupp", "Group of countries"),
    "text",
    Text("Gruppens namn, till exempel Norden.", "The group's name, such as Nordic."),
    required=True,
)

CAUSES = _breakdown(
    "causes",
    Text("Döda efter dödsorsak", "Deaths by cause"),
    Text(
        "På lång sikt följer varje dödsorsak sin egen trend. Orsakerna ska omfatta alla döda.",
        "In the long run each cause follows its own trend. The causes must cover all deaths.",
    ),
    Field(
        "part",
        Text("Dödsorsak", "Cause"),
        "text",
        Text("Orsakens namn, till exempel Tumörer.", "The cause's name, such as Cancer."),
        required=True,
    ),
)
PARITY = _breakdown(
    "parity",
    Text("Födda efter ordningsnummer", "Births by order"),
    Text(
        "Fruktsamheten räknas årskull för årskull, barn för barn. Åldern är moderns.",
        "Fertility is worked out cohort by cohort, child by child. The age is the mother's.",
    ),
    Field(
        "part",
        Text("Ordningsnummer", "Order"),
        "text",
        Text(
            "1 för moderns första barn, och så vidare. Det högsta omfattar alla följande.",
            "1 for the mother's first child, and so on. The highest includes all later ones.",
        ),
        required=True,
    ),
    by_sex=False,
)
GROUPS = _breakdown(
    "groups",
    Text("Invandring efter ländergrupp", "Immigration by country group"),
    Text(
        "Varje ländergrupp får sin egen nivå och åldersprofil. Om historiken är delad i S och U "
        "gäller bladet bara utrikes födda.",
        "Each group of countries gets its own level and age profile. If the history is split by "
        "origin, the sheet is for the foreign-born only.",
    ),
    _GROUP,
)
GROUP_LEVELS = Form(
    "estimate_group_levels",
    Text("Ländergruppernas nivåer", "Levels of country groups"),
    "history",
    about=Text(
        "Långsiktig nivå och anhöriginvandring för de ländergrupper som ska ha det.",
        "A long-run level and a family stream, for the groups of countries that need them.",
    ),
    fields=(
        _GROUP,
        Field(
            "long_run",
            Text("Långsiktig nivå", "Long-run level"),
            "number",
            Text(
                "Personer om året, utan anhöriga. Tomt betyder gruppens långsiktiga genomsnitt.",
                "Persons a year, without relatives. Empty means the group's long-run mean.",
            ),
            minimum=0,
            maximum=1e9,
            style="count",
        ),
        Field(
            "family_share",
            Text("Andel anhöriga", "Family share"),
            "number",
            Text(
                "Anhöriga per tidigare invandrare i gruppen, till exempel 30 %.",
                "Relatives for each earlier immigrant of the group, such as 30%.",
            ),
            minimum=0,
            maximum=0.95,
            style="percent",
        ),
        Field(
            "lag",
            Text("År senare", "Years later"),
            "number",
            Text(
                "Så många år senare kommer de anhöriga. Tomt betyder 1.",
                "The relatives come this many years later. Empty means 1.",
            ),
            minimum=1,
            maximum=30,
            style="whole",
        ),
    ),
)
RETURNS = Form(
    "estimate_returns",
    Text("Återinvandring", "Return migration"),
    "history",
    about=Text(
        "Inrikes föddas invandring räknas ur deras tidigare utvandring. Kräver S och U.",
        "The native-born's immigration follows from their earlier emigration. Needs origins.",
    ),
    fields=(
        Field(
            "years",
            Text("År utomlands", "Years abroad"),
            "ages",
            Text(
                "Återkomståret minus utvandringsåret, från 1: till exempel 2 eller 6-10.",
                "The year of return minus the year of leaving, from 1: such as 2 or 6-10.",
            ),
            required=True,
        ),
        Field(
            "share",
            Text("Andel per år", "Share a year"),
            "number",
            Text(
                "Andelen av ett års utvandrare som återvänder under vart och ett av dessa år.",
                "The share of a year's emigrants who return in each of these years.",
            ),
            required=True,
            minimum=0,
            maximum=1,
            style="percent",
        ),
    ),
)
DURATIONS = Form(
    "estimate_durations",
    Text("Vistelsetid", "Length of stay"),
    "history",
    about=Text(
        "Utrikes födda vid basårets slut. Deras utvandring korrigeras för vistelsetid.",
        "The foreign-born at the base year's end. Their emigration is corrected for their stay.",
    ),
    fields=(
        replace(
            _GROUP,
            required=False,
            help=Text("Tomt betyder alla utrikes födda.", "Empty means all the foreign-born."),
        ),
        Field(
            "years",
            Text("År i landet", "Years of stay"),
            "ages",
            Text(
                "Basåret minus invandringsåret, från 0: till exempel 0, 5-9 eller 20+.",
                "The base year minus the year of arrival, from 0: such as 0, 5-9 or 20+.",
            ),
            required=True,
        ),
        Field(
            "persons",
            Text("Antal", "Number"),
            "number",
            Text("Personer den 31 december.", "Persons on 31 December."),
            required=True,
            minimum=0,
            style="count",
        ),
        Field(
            "risk",
            Text("Utvandringsrisk", "Emigration risk"),
            "number",
            Text("Andelen som utvandrar året därpå.", "The share who emigrate in the next year."),
            required=True,
            minimum=0,
            maximum=1,
            style="percent",
        ),
    ),
)
DECLINE = Form(
    "estimate_decline",
    Text("Dödlighetens nedgång", "Fall in mortality"),
    "history",
    about=Text(
        "En fast årlig nedgång i dödstalen, i stället för Lee–Carter.",
        "A constant yearly fall in the death rates, in place of Lee–Carter.",
    ),
    fields=(
        Field(
            "age",
            Text("Från ålder", "From age"),
            "number",
            Text(
                "Raden gäller upp till nästa rads ålder. Börja med 0.",
                "The row holds up to the next row's age. Begin with 0.",
            ),
            required=True,
            minimum=0,
            maximum=125,
            style="whole",
        ),
        SEX,
        Field(
            "fall",
            Text("Nedgång per år", "Fall a year"),
            "number",
            Text("Till exempel 1,5 %.", "Such as 1.5%."),
            required=True,
            minimum=-0.1,
            maximum=0.1,
            style="percent",
        ),
    ),
)
MODULES = {
    form.key.removeprefix("estimate_"): form
    for form in (CAUSES, DECLINE, PARITY, GROUPS, GROUP_LEVELS, RETURNS, DURATIONS)
}
"""Each module's sheet, by the module's key in `estimation.modules`."""

TOPICS = {
    "fertility": Text("Fruktsamhet", "Fertility"),
    "mortality": Text("Dödlighet", "Mortality"),
    "moves_in": Text("Inrikes inflyttning", "Domestic moves in"),
    "moves_out": Text("Inrikes utflyttning", "Domestic moves out"),
    "immigration": Text("Invandring", "Immigration"),
    "emigration": Text("Utvandring", "Emigration"),
    "net_migration": Text("Nettomigration", "Net migration"),
    "region": Text("Områden", "Regions"),
}
_REASON = Text(
    "Visas i sammanfattningen när resultaten skrivs på det här språket.",
    "Shown in the summary when the results are written in this language.",
)
REASONS = Form(
    "reasons",
    Text("Motiveringar", "Reasons"),
    "option",
    about=Text(
        "Hur varje antagande har tagits fram. Texterna visas i resultatens sammanfattning, så "
        "skriv om dem när du ändrar ett antagande.",
        "How each assumption was made. The texts are shown in the results' summary, so rewrite "
        "them when you change an assumption.",
    ),
    fields=(
        Field(
            "topic",
            Text("Antagande", "Assumption"),
            "choice",
            Text("Vad texten gäller.", "What the text is about."),
            required=True,
            choices=TOPICS,
        ),
        Field("sv", Text("På svenska", "In Swedish"), "text", _REASON, style="prose"),
        Field("en", Text("På engelska", "In English"), "text", _REASON, style="prose"),
    ),
)
WARNINGS = Form(
    "estimate_warnings",
    Text("Skattningens varningar", "Estimate warnings"),
    "option",
    about=Text(
        "Det som skattningen gissade eller saknade. Varje körning upprepar det. Ta bort en rad när "
        "du har kontrollerat den.",
        "What the estimate guessed or lacked. Every run repeats it. Delete a row once you have "
        "checked it.",
    ),
    fields=tuple(
        replace(field, help=Text("Varningens text.", "The warning's text."))
        for field in REASONS.fields[1:]
    ),
)
CHOICES_USED = replace(
    CHOICES,
    key="choices_used",
    name=Text("Använda val", "Settings used"),
    locked=True,
    role="option",
    about=Text(
        "Valen bakom skattningen. En ändring här ändrar inga tal i den här arbetsboken, men "
        "scbproj rollover skattar med dem, utom årtalen, om historiken saknar egna val.",
        "The settings behind the estimate. A change here changes no figure in this workbook, but "
        "scbproj rollover estimates with them, but for the years, if the history has none.",
    ),
)
CHECKSUMS = Form(
    "checksums",
    Text("Kontrollsummor", "Checksums"),
    "option",
    about=Text(
        "Ett dolt blad med skattningens basår, och med det som visar vilka celler som har ändrats "
        "sedan dess. Ändra det inte.",
        "A hidden sheet with the estimate's base years, and with what shows which cells have been "
        "changed since. Leave it as it is.",
    ),
    fields=(
        Field(
            "text",
            Text("Text", "Text"),
            "text",
            Text("Skrivs av programmet.", "Written by the program."),
        ),
    ),
)
RECORD = Sheet("estimate_record", Text("Om skattningen", "About the estimate"), "info")
LEVELS = Sheet("estimate_levels", Text("Nivåer", "Levels"), "info")
COHORTS = Sheet("estimate_cohorts", Text("Barn per årskull", "Children by cohort"), "info")
ROLLOVER = Sheet("rollover", Text("Från förra omgången", "From the last round"), "info")

SHEETS: tuple[Sheet, ...] = (
    CHOICES,
    *MODULES.values(),
    RECORD,
    LEVELS,
    COHORTS,
    ROLLOVER,
)
