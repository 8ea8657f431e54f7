"""The sheet of scenario rows, the scenarios' results, and the sheets of a comparison."""

from dataclasses import replace

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet
from scbproj.workbook.forms import AGES, ORIGIN, REGION, SEX, USE, Choice, Field, Form

COMPONENT_NAMES = {
    "fertility": Choice(
        "Fruktsamhet",
        "Fertility",
        ("fertilitet", "summerad fruktsamhet", "total fertility", "total fertility rate", "TFR"),
    ),
    "mean_age": Choice(
        "Mödrarnas medelålder", "Mothers' mean age", ("medelålder vid födsel", "mean age at birth")
    ),
    "mortality": Choice("Dödlighet", "Mortality", ("mortalitet", "dödsrisk")),
    "life_expectancy": Choice("Medellivslängd", "Life expectancy"),
    "immigration": Choice("Invandring", "Immigration"),
    "emigration": Choice("Utvandring", "Emigration", ("utvandringsrisk",)),
    "net_migration": Choice(
        "Nettomigration", "Net migration", ("nettoinvandring", "utrikes flyttnetto")
    ),
    "moves_in": Choice("Inrikes inflyttning", "Domestic moves in"),
    "moves_out": Choice("Inrikes utflyttning", "Domestic moves out"),
    "net_moves": Choice("Inrikes flyttnetto", "Net domestic moves"),
    "net_total": Choice(
        "Flyttnetto totalt", "Total net moves", ("totalt flyttnetto", "total net migration")
    ),
    "internal_in": Choice("Från andra områden", "From other regions"),
    "internal_out": Choice("Till andra områden", "To other regions"),
    "naturalisation": Choice("Naturalisering", "Naturalisation", ("naturalization",)),
    "population": Choice("Folkmängd", "Population", ("befolkning", "total population")),
    "population_by_moves": Choice("Folkmängd via inflyttning", "Population by moves in"),
    "building": Choice("Bostadsbyggande", "Building", ("byggande", "bostäder", "housing")),
}

REASON = Field(
    "reason",
    Text("Motivering", "Reason"),
    "text",
    Text(
        "Varför, med dina egna ord. Texten följer med till resultaten.",
        "Why, in your own words. The text is carried into the results.",
    ),
    style="prose",
)

SCENARIOS = Form(
    "scenarios",
    Text("Scenarier", "Scenarios"),
    "option",
    about=Text(
        "Varje rad ändrar en komponent, med en faktor eller ett mål. Rader utan namn styr "
        "huvudalternativet. Rader med samma namn blir ett scenario, som läggs ovanpå det.",
        "Each row changes one component, by a factor or to a target. Rows with no name steer the "
        "main projection. Rows with the same name make a scenario, which is laid over it.",
    ),
    fields=(
        replace(
            USE,
            key="on",
            help=Text(
                "Ja, eller tomt: raden gäller. Nej stänger av den. Vald: raden gäller, och alla "
                "resultatblad visar dess scenario i stället för huvudalternativet.",
                "Yes, or empty: the row counts. No switches it off. Chosen: it counts, and every "
                "result sheet shows its scenario in place of the main projection.",
            ),
            choices={**USE.choices, "chosen": Choice("Vald", "Chosen", ("valt",))},
            aliases=("På/av", "On/off", "Aktiv", "Active"),
        ),
        Field(
            "scenario",
            Text("Scenario", "Scenario"),
            "text",
            Text(
                "Scenariots namn, på var och en av dess rader. Tomt betyder huvudalternativet.",
                "The scenario's name, on each of its rows. Empty means the main projection.",
            ),
            aliases=("Namn", "Name"),
        ),
        Field(
            "component",
            Text("Komponent", "Component"),
            "choice",
            Text(
                "Det som ändras. Mål för nettomigration och folkmängd nås genom invandringen; mål "
                "för flyttnetto och folkmängd via inflyttning genom inrikes inflyttning.",
                "What is changed. Targets for net migration and population are met through "
                "immigration; those for net moves and population by moves in, through "
                "domestic moves in.",
            ),
            required=True,
            choices=COMPONENT_NAMES,
        ),
        Field(
            "factor",
            Text("Faktor", "Factor"),
            "number",
            Text(
                "1,2 är 20 % högre, 0,9 är 10 % lägre och 0 är inget alls. Fyll i en av Faktor, "
                "Mål och Medel av år.",
                "1.2 is 20% higher, 0.9 is 10% lower, and 0 is none at all. Fill in one of "
                "Factor, Target and Mean of years.",
            ),
            minimum=0,
            maximum=1000,
        ),
        Field(
            "target",
            Text("Mål", "Target"),
            "number",
            Text(
                "Nivån som ska nås bland dem som raden gäller: barn per kvinna, medellivslängd i "
                "år, mödrarnas medelålder, personer per år eller folkmängd den 31 december.",
                "The level to reach among those whom the row covers: children per woman, years of "
                "life expectancy, mothers' mean age, persons a year, or the population on "
                "31 December.",
            ),
            minimum=-(10**10),
            maximum=10**10,
        ),
        Field(
            "mean_years",
            Text("Medel av år", "Mean of years"),
            "number",
            Text(
                "Ett antal år. Målet blir då medelnivån under så många år närmast före startåret. "
                "Komponentens blad måste innehålla de åren.",
                "A number of years. The target is then the mean level of that many years just "
                "before the first projected one. The component's sheets must hold those years.",
            ),
            minimum=1,
            maximum=100,
        ),
        Field(
            "first_year",
            Text("Från år", "From year"),
            "year",
            Text(
                "Det första år som ändras. Tomt betyder startåret.",
                "The first year that is changed. Empty means the first projected year.",
            ),
            aliases=("Från", "From", "Från och med"),
        ),
        Field(
            "full_year",
            Text("Nås år", "Reached in"),
            "year",
            Text(
                "Året då faktorn eller målet nås fullt ut, efter lika stora steg varje år. Tomt "
                "betyder genast.",
                "The year when the factor or target is fully reached, by equal steps each year. "
                "Empty means at once.",
            ),
        ),
        Field(
            "last_year",
            Text("Till och med", "Until"),
            "year",
            Text(
                "Det sista år som ändras; sedan gäller bladens egna antaganden igen. Tomt betyder "
                "prognosen ut.",
                "The last year that is changed; after it the sheets' own assumptions hold again. "
                "Empty means to the end.",
            ),
            aliases=("Till år", "Till", "T.o.m.", "To year", "To"),
        ),
        SEX,
        ORIGIN,
        AGES,
        replace(
            REGION,
            key="regions",
            help=Text(
                "Ett eller flera områden, med semikolon emellan. Tomt betyder helheten och alla "
                "dess områden.",
                "One or more regions, with semicolons between. Empty means the whole area and all "
                "its regions.",
            ),
        ),
        REASON,
        Field(
            "dwelling_types",
            Text("Bostadstyp", "Dwelling type"),
            "text",
            Text(
                "För Bostadsbyggande: en eller flera typer, med semikolon emellan. Tomt betyder "
                "alla.",
                "For Building: one or more types, with semicolons between. Empty means all.",
            ),
        ),
        Field(
            "projects",
            Text("Projekt", "Project"),
            "text",
            Text(
                "För Bostadsbyggande: ett eller flera av planens projekt, med semikolon emellan. "
                "Faktor 0 tar bort dem. Tomt betyder alla.",
                "For Building: one or more of the plan's projects, with semicolons between. "
                "Factor 0 leaves them out. Empty means all.",
            ),
        ),
        Field(
            "delay",
            Text("Försening, år", "Delay in years"),
            "number",
            Text(
                "För Bostadsbyggande: bostäderna blir klara så många hela år senare än i planen.",
                "For Building: the dwellings are completed this many whole years later than "
                "planned.",
            ),
            minimum=0,
            maximum=100,
            aliases=("Försening", "Delay"),
        ),
    ),
)

SHEETS: tuple[Sheet, ...] = (
    SCENARIOS,
    Sheet("scenario_totals", Text("Scenarioresultat", "Scenario results"), "result"),
    Sheet("scenario_groups", Text("Scenarier per åldersgrupp", "Scenarios by age group"), "result"),
    Sheet("scenario_flows", Text("Scenarier per komponent", "Scenarios by component"), "result"),
    Sheet("scenario_regions", Text("Scenarier per område", "Scenarios by region"), "result"),
    Sheet(
        "scenario_region_groups",
        Text("Scenarier, område och ålder", "Scenarios by region and age"),
        "result",
    ),
    Sheet("comparison", Text("Jämförelse", "Comparison"), "result"),
    Sheet("comparison_causes", Text("Skillnadens orsaker", "Causes of the difference"), "result"),
    Sheet("comparison_changes", Text("Ändrade antaganden", "Changed assumptions"), "result"),
    Sheet("comparison_years", Text("Jämförelse per år", "Comparison by year"), "result"),
)
