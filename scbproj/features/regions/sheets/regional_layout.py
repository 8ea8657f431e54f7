"""The sheets that split a projection into regions or sub-areas, and those with their results."""

from dataclasses import replace

from scbproj.catalogue import Text
from scbproj.document.page import Style
from scbproj.document.sheet import Sheet
from scbproj.features.regions.region_data import HIGHEST_LEVEL
from scbproj.model.rules import LARGEST_COUNT
from scbproj.workbook.forms import AGES, ORIGIN, REGION, SEX, YEAR, YES_NO, Field, Form

ONE_REGION = replace(
    REGION, required=True, help=Text("Områdets kod eller namn.", "The region's code or name.")
)
_GIVEN_YEAR = replace(
    YEAR,
    help=Text(
        "Tomt betyder alla år. Mellan angivna år ändras värdet rätlinjigt; före det första och "
        "efter det sista ligger det fast.",
        "Empty means every year. A value moves in a straight line between the years given, and is "
        "constant before the first and after the last.",
    ),
)
_WHO = (_GIVEN_YEAR, AGES, SEX, ORIGIN)


def _number(key: str, name: Text, meaning: Text, most: float = 1, style: Style = "risk") -> Field:
    return Field(key, name, "number", meaning, minimum=0, maximum=most, style=style)


def _level(key: str, sv: str, en: str, of: Text) -> Field:
    meaning = Text(
        f"Faktor på {of.sv}: 1,1 är tio procent högre. Tomt betyder 1.",
        f"A factor on {of.en}: 1.1 is ten per cent higher. Empty means 1.",
    )
    return _number(key, Text(sv, en), meaning, HIGHEST_LEVEL, "decimal3")


def _own(key: str, sv: str, en: str, what: Text) -> Field:
    meaning = Text(f"{what.sv} Tomt betyder helhetens.", f"{what.en} Empty means the whole area's.")
    return _number(key, Text(sv, en), meaning)


LIST = Form(
    "regions",
    Text("Områden", "Regions"),
    "option",
    ("Delområden", "Sub-areas"),
    about=Text(
        "Områdena eller delområdena, ett per rad, i den ordning de ska visas.",
        "The regions or sub-areas, one to a row, in the order in which to show them.",
    ),
    fields=(
        replace(
            ONE_REGION,
            help=Text(
                "En kod eller ett kort namn. 0764 och 764 är samma kod.",
                "A code or a short name. 0764 and 764 are the same code.",
            ),
            aliases=(*REGION.aliases, "Kod", "Code"),
        ),
        Field(
            "name",
            Text("Namn", "Name"),
            "text",
            Text("Visas bredvid koden.", "Shown beside the code."),
        ),
        Field(
            "groups",
            Text("Grupp", "Group"),
            "text",
            Text(
                "Till exempel ett skolområde. Skilj flera grupper åt med semikolon.",
                "A school district, for example. Put semicolons between several groups.",
            ),
            aliases=("Grupper", "Groups"),
            groups_rows=True,
        ),
        Field(
            "rest",
            Text("Resten", "The rest"),
            "choice",
            Text(
                "Ja för ett område, som övriga landet, vars startfolkmängd är helhetens minus de "
                "andra områdenas.",
                "Yes for one region, such as the rest of the country, whose start population is "
                "the whole area's less the other regions'.",
            ),
            choices=YES_NO,
        ),
    ),
)
CHOICES = Form(
    "regional_choices",
    Text("Områdesval", "Regional choices"),
    "option",
    about=Text(
        "Om områdena ska summera till helheten. Bladet har en rad.",
        "Whether the regions are to sum to the whole area. The sheet has one row.",
    ),
    fields=(
        Field(
            "consistent",
            Text("Stäm av mot helheten", "Hold to the whole"),
            "choice",
            Text(
                "Ja skalar startfolkmängden och varje komponent till helhetens. Nej lämnar "
                "områdena fria och visar skillnaden. Tomt betyder Ja.",
                "Yes scales the start population and every component to the whole area's. No "
                "leaves the regions free and shows the difference. Empty means Yes.",
            ),
            choices=YES_NO,
        ),
        Field(
            "graduated",
            Text("Utjämnade åldrar", "Graduated ages"),
            "choice",
            Text(
                "Ja om startfolkmängdens ettårsåldrar är skattade ur åldersgrupper. Det står då "
                "i resultaten. Tomt betyder Nej.",
                "Yes if the start population's single ages are estimated from age groups. The "
                "results then say so. Empty means No.",
            ),
            choices=YES_NO,
        ),
    ),
)
START = Form(
    "regional_start",
    Text("Områdenas startfolkmängd", "Regional start population"),
    "option",
    about=Text(
        "Folkmängden den 31 december året före startåret. Mer behövs inte för att räkna på "
        "områden. Åldersgrupper, och antal utan kön eller ursprung, delas upp som i helheten.",
        "The population on 31 December before the first year. Regions need nothing more. Age "
        "groups, and counts without sex or origin, are split as in the whole area.",
    ),
    fields=(
        ONE_REGION,
        AGES,
        SEX,
        ORIGIN,
        replace(
            _number(
                "persons",
                Text("Antal", "Number"),
                Text("Personer. En rad som saknas är 0.", "Persons. A missing row is 0."),
                LARGEST_COUNT,
                "count",
            ),
            required=True,
            aliases=("Folkmängd", "Population", "Value"),
        ),
    ),
)
LEVELS = Form(
    "regional_levels",
    Text("Områdenas nivåer", "Regional levels"),
    "option",
    about=Text(
        "Hur områdena ligger i förhållande till helheten, vars utveckling de följer.",
        "How the regions stand against the whole area, whose trend they follow.",
    ),
    fields=(
        REGION,
        *_WHO,
        _level("fertility", "Fruktsamhet", "Fertility", Text("fruktsamheten", "fertility")),
        _level("death_risk", "Dödlighet", "Mortality", Text("dödsriskerna", "the death risks")),
        _level(
            "emigration_risk",
            "Utvandring",
            "Emigration",
            Text("utvandringsriskerna", "the emigration risks"),
        ),
        _level(
            "move_out_risk",
            "Utflyttning",
            "Moves out",
            Text(
                "risken att flytta till övriga landet",
                "the risk of leaving for the rest of the country",
            ),
        ),
    ),
)
RATES = Form(
    "regional_rates",
    Text("Områdenas egna tal", "Regional rates"),
    "option",
    about=Text(
        "Tal och risker som ersätter helhetens. Åldern är den vid årets slut.",
        "Rates and risks that replace the whole area's. Age is age at the year's end.",
    ),
    fields=(
        REGION,
        *_WHO,
        _own(
            "fertility",
            "Fruktsamhetstal",
            "Fertility rate",
            Text("Födda per kvinna och år.", "Births per woman and year."),
        ),
        _own("death_risk", "Dödsrisk", "Death risk", Text("Per år.", "For one year.")),
        _own(
            "emigration_risk",
            "Utvandringsrisk",
            "Emigration risk",
            Text("Utan utvandringsfaktor.", "No emigration factor is applied."),
        ),
        _own(
            "move_out_risk",
            "Utflyttningsrisk",
            "Out-move risk",
            Text("Till övriga landet.", "To the rest of the country."),
        ),
    ),
)
MOVES = Form(
    "regional_moves",
    Text("Områdenas flyttningar", "Regional moves"),
    "option",
    about=Text(
        "Flyttningar mellan områdena, och var de som kommer utifrån bosätter sig. Varje slags "
        "andel ska summera till 1 över områdena.",
        "Moves between the regions, and where those from outside settle. Each kind of share must "
        "sum to 1 over the regions.",
    ),
    fields=(
        REGION,
        *_WHO,
        _number(
            "internal_risk",
            Text("Flyttrisk", "Risk of moving"),
            Text(
                "Risken att under året flytta inom helheten. Anges för alla områden och åldrar, "
                "eller inte alls.",
                "The risk of moving within the whole area in a year. Give it for every region and "
                "age, or not at all.",
            ),
        ),
        _number(
            "pool_shares",
            Text("Andel av flyttarna", "Share of the pool"),
            Text(
                "Områdets andel av alla som flyttar inom helheten, även de egna.",
                "The region's share of all who move within the whole area, its own included.",
            ),
        ),
        _number(
            "immigrant_shares",
            Text("Andel av invandrarna", "Share of immigrants"),
            Text(
                "Av helhetens invandrare. Utan andelar följer de befolkningen.",
                "Of the whole area's immigrants. Without shares they follow the population.",
            ),
        ),
        _number(
            "mover_shares",
            Text("Andel av inflyttarna", "Share of moves in"),
            Text(
                "Av helhetens inflyttare från övriga landet. Utan andelar följer de befolkningen.",
                "Of those who come from the rest of the country. Without shares they follow the "
                "population.",
            ),
        ),
    ),
)
FROM = Field(
    "from",
    Text("Från", "From"),
    "code",
    Text("Området man flyttar från.", "The region left."),
    required=True,
)
TO = Field(
    "to",
    Text("Till", "To"),
    "code",
    Text("Området man flyttar till.", "The region entered."),
    required=True,
)
DESTINATIONS = Form(
    "destinations",
    Text("Flyttmål", "Destinations"),
    "option",
    about=Text(
        "Vart de som lämnar varje område flyttar. Används i stället för Andel av flyttarna.",
        "Where those who leave each region go. It takes the place of Share of the pool.",
    ),
    fields=(
        FROM,
        TO,
        *_WHO,
        replace(
            _number(
                "destinations",
                Text("Andel", "Share"),
                Text(
                    "Summerar till 1 för varje område man flyttar från. En rad som saknas är 0.",
                    "Sums to 1 for each region left. A missing row is 0.",
                ),
            ),
            required=True,
        ),
    ),
)
TARGETS = Form(
    "regional_targets",
    Text("Områdenas mål", "Regional targets"),
    "option",
    about=Text(
        "Befolkningsmål att jämföra prognosen med. De ändrar den inte.",
        "Population targets to hold the projection against. They do not change it.",
    ),
    fields=(
        ONE_REGION,
        replace(YEAR, required=True, help=Text("Den 31 december.", "On 31 December.")),
        _number(
            "low",
            Text("Lägst", "At least"),
            Text("Tomt betyder ingen undre gräns.", "Empty means no lower limit."),
            LARGEST_COUNT,
            "count",
        ),
        _number(
            "high",
            Text("Högst", "At most"),
            Text("Tomt betyder ingen övre gräns.", "Empty means no upper limit."),
            LARGEST_COUNT,
            "count",
        ),
    ),
)

FORMS = (LIST, CHOICES, START, LEVELS, RATES, MOVES, DESTINATIONS, TARGETS)
SHEETS: tuple[Sheet, ...] = (
    *FORMS,
    Sheet("school_ages", Text("Skolåldrar", "School ages"), "result"),
    Sheet("regions_overview", Text("Områdesöversikt", "Overview of regions"), "result"),
    Sheet("regions_charts", Text("Områdesdiagram", "Charts of regions"), "result"),
    Sheet("regions_totals", Text("Summor per område", "Totals by region"), "result"),
    Sheet("regions_population", Text("Folkmängd per område", "Population by region"), "result"),
    Sheet("regions_by_year", Text("Områden år för år", "Regions by year"), "result"),
    Sheet("regions_age_groups", Text("Åldersgrupper per område", "Age groups by region"), "result"),
    Sheet("regions_targets", Text("Måluppfyllelse", "Targets met"), "result"),
    Sheet("regions_stable", Text("Stabil tillväxt", "Stable growth"), "result"),
)
