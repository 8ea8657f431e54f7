"""The sheets for what follows from a population. Their fields are named like those of `Line`."""

from dataclasses import replace

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet
from scbproj.workbook.forms import AGES, ORIGIN, REGION, SEX, USE, YEAR, Field, Form

_WHO = (
    AGES,
    SEX,
    ORIGIN,
    replace(
        REGION,
        help=Text(
            "Tomt betyder alla. En rad för ett område gäller före en rad för alla.",
            "Empty means all. A row for one region overrules a row for all.",
        ),
    ),
    replace(
        YEAR,
        help=Text(
            "Tomt betyder alla år. Mellan angivna år ändras värdet linjärt, och utanför ligger "
            "det fast.",
            "Empty means every year. The value is linear between the years given, and constant "
            "outside them.",
        ),
    ),
)


def _name(name: Text, help: Text) -> Field:
    return Field("name", name, "text", help, required=True)


def _share(name: Text, help: Text) -> Field:
    return Field("value", name, "number", help, True, minimum=0, maximum=1, style="decimal3")


_TYPE = _name(
    Text("Hushållstyp", "Household type"), Text("Ett valfritt namn.", "A name of your choice.")
)
_SHARE = Text("Andel", "Share")

RATES = Form(
    "derived_rates",
    Text("Andelstal", "Rates per person"),
    "option",
    about=Text(
        "Tal som multipliceras med folkmängden: arbetskraft, elever, omsorgsplatser och deras "
        "kostnad. De som saknar rad räknas inte.",
        "Rates that multiply the population: labour force, pupils, places in care, and their "
        "cost. Those with no row are not counted.",
    ),
    fields=(
        USE,
        _name(
            Text("Mått", "Measure"),
            Text("Rader med samma namn summeras.", "Rows with the same name are summed."),
        ),
        *_WHO,
        Field(
            "value",
            Text("Per person", "Per person"),
            "number",
            Text("Till exempel 0,9 för nio av tio.", "For example, 0.9 for nine in ten."),
            required=True,
            minimum=0,
            maximum=1e12,
            style="decimal3",
        ),
        Field(
            "unit_cost",
            Text("Enhetskostnad", "Unit cost"),
            "number",
            Text(
                "Per år, på alla måttets rader eller på ingen.",
                "For a year, on all of a measure's rows or on none.",
            ),
            minimum=0,
            maximum=1e12,
            style="count",
        ),
        Field(
            "currency",
            Text("Valuta", "Currency"),
            "text",
            Text(
                "Enhetskostnadernas valuta, på en rad eller alla. Tomt betyder kronor.",
                "The unit costs' currency, on one row or all. Empty means Swedish kronor.",
            ),
        ),
    ),
)
PLACES = Form(
    "derived_places",
    Text("Platser", "Places"),
    "option",
    about=Text(
        "Platser i skola och omsorg, som ställs mot behovet. Från sitt år ersätter en rad den "
        "tidigare med samma mått, område och namn. Olika namn summeras, och 0 stänger.",
        "Places in schools and care, to set against need. From its year on, a row replaces the "
        "earlier one with the same measure, area and name. Names are summed, and 0 closes.",
    ),
    fields=(
        USE,
        _name(
            Text("Mått", "Measure"),
            Text(
                "Ett mått på bladet Andelstal, eller en åldersgrupp som 6-15.",
                "A measure on the sheet Rates per person, or an age group such as 6-15.",
            ),
        ),
        replace(
            REGION,
            help=Text(
                "Ett område eller en grupp av områden. Tomt betyder hela området.",
                "A region or a group of regions. Empty means the whole area.",
            ),
        ),
        replace(
            YEAR,
            help=Text(
                "Det första år vars 31 december platserna finns. Tomt betyder från basåret.",
                "The first year with these places on 31 December. Empty means from the base year.",
            ),
        ),
        Field(
            "value",
            Text("Platser", "Places"),
            "number",
            Text("Hela antalet, inte ändringen.", "The full number, not the change."),
            required=True,
            minimum=0,
            maximum=1e9,
            style="count",
        ),
        Field(
            "facility",
            Text("Namn", "Name"),
            "text",
            Text(
                "Skolan eller boendet. Namnet visas aldrig i rapporten eller utskicket.",
                "The school or home. The name is never shown in the report or the hand-out.",
            ),
            aliases=("Skola", "School", "Boende", "Home", "Enhet"),
            groups_rows=True,
        ),
    ),
)
INSTITUTIONS = Form(
    "derived_institutions",
    Text("Institutionsboende", "Institutions"),
    "option",
    about=Text(
        "Andelen som inte bor i privata hushåll. De räknas bort innan hushållen beräknas.",
        "The share who live outside private households. They are taken away before households "
        "are counted.",
    ),
    fields=(USE, *_WHO, _share(_SHARE, Text("Av folkmängden.", "Of the population."))),
)
HEADSHIP = Form(
    "derived_headship",
    Text("Hushållskvoter", "Headship rates"),
    "option",
    about=Text(
        "Andelen som är referensperson i ett hushåll av varje typ. Ger antalet hushåll.",
        "The share who head a household of each type. Gives the number of households.",
    ),
    fields=(
        USE,
        _TYPE,
        *_WHO,
        _share(
            Text("Kvot", "Rate"),
            Text(
                "Hushåll per person i privata hushåll. Typernas summa är högst 1.",
                "Households per person in private households. The types sum to 1 at most.",
            ),
        ),
    ),
)
SIZES = Form(
    "derived_sizes",
    Text("Hushållsstorlekar", "Household sizes"),
    "option",
    about=Text(
        "Hur varje hushållstyp fördelas på storlekar. Fördelningen justeras varje år så att "
        "hushållen rymmer precis folkmängden i privata hushåll.",
        "How each type of household is spread over sizes. The spread is adjusted each year, so "
        "that the households hold just the private population.",
    ),
    fields=(
        USE,
        _TYPE,
        Field(
            "size",
            Text("Personer", "Persons"),
            "number",
            Text(
                "I hushållet. Ange medeltalet för den största klassen, till exempel 5,4.",
                "In the household. For the largest class, give its mean, such as 5.4.",
            ),
            required=True,
            minimum=1,
            maximum=100,
        ),
        _share(_SHARE, Text("Av typens hushåll; summan är 1.", "Of the type; they sum to 1.")),
    ),
)
EDUCATION = Form(
    "derived_education",
    Text("Utbildningsandelar", "Education shares"),
    "option",
    about=Text(
        "Andelen med varje högsta utbildning, i alla åldrar. Med övergångar gäller de basåret.",
        "The share with each highest level of education, at all ages. With transitions, they "
        "are the base year's.",
    ),
    fields=(
        USE,
        _name(Text("Nivå", "Level"), Text("Ett valfritt namn.", "A name of your choice.")),
        Field(
            "rank",
            Text("Ordning", "Rank"),
            "number",
            Text("1 för den lägsta nivån, och så vidare.", "1 for the lowest level, and so on."),
            required=True,
        ),
        *_WHO,
        _share(_SHARE, Text("Nivåernas summa är 1.", "The levels sum to 1.")),
    ),
)
TRANSITIONS = Form(
    "derived_transitions",
    Text("Utbildningsövergångar", "Education transitions"),
    "option",
    about=Text(
        "Sannolikheten att under ett år gå upp en nivå, vid 5–30 års ålder. Varje årskull bär "
        "sedan med sig sin utbildning.",
        "The probability of rising one level in a year, at ages 5–30. Each cohort then carries "
        "its education with it.",
    ),
    fields=(
        USE,
        _name(
            Text("Till nivå", "To level"),
            Text("Den nås från nivån närmast under.", "It is reached from the level just below."),
        ),
        replace(AGES, required=True, help=Text("Inom 5–30.", "Within 5–30.")),
        *_WHO[1:],
        _share(Text("Sannolikhet", "Probability"), Text("Per år.", "In one year.")),
        Field(
            "trend",
            Text("Trend", "Trend"),
            "number",
            Text(
                "Sannolikhetens relativa ändring per år efter basåret, till exempel 0,5 %.",
                "The probability's relative change in each year after the base year, such as 0.5%.",
            ),
            minimum=-0.2,
            maximum=0.2,
            style="percent",
        ),
    ),
)

FORMS = {
    "rates": RATES,
    "institutions": INSTITUTIONS,
    "headship": HEADSHIP,
    "sizes": SIZES,
    "education": EDUCATION,
    "transitions": TRANSITIONS,
    "places": PLACES,
}
"""Each sheet's form, by the field of `Derivations` that holds its rows."""

SHEETS: tuple[Sheet, ...] = (
    *FORMS.values(),
    Sheet("measures", Text("Behov och kostnader", "Needs and costs"), "result"),
    Sheet("places", Text("Platser och behov", "Places and need"), "result"),
    Sheet("households", Text("Hushåll", "Households"), "result"),
    Sheet("education", Text("Utbildning", "Education"), "result"),
    Sheet("derived_regions", Text("Behov per område", "Needs by region"), "result"),
)
