"""The choices that steer an estimate, one to a row. Their keys are the fields of `Settings`."""

from collections.abc import Mapping
from dataclasses import dataclass

from scbproj.catalogue import Text
from scbproj.workbook.forms import YES_NO, Field, Kind


@dataclass(frozen=True, eq=False, kw_only=True)
class Setting(Field):
    otherwise: Text | None = None
    """What an empty cell means, where the default depends on the data."""


def _setting(
    key: str,
    name: Text,
    help: Text,
    kind: Kind | Mapping[str, Text] = "number",
    otherwise: Text | None = None,
) -> Setting:
    if isinstance(kind, str):
        return Setting(key, name, kind, help, otherwise=otherwise)
    return Setting(key, name, "choice", help, choices=kind, otherwise=otherwise)


_AUTOMATIC = Text("Automatisk", "Automatic")
_PUBLISHED = Text("Publicerad prognos", "Published projection")
_BY_METHOD = Text("Enligt metoden", "As the method has it")
_MEAN = Text("Långsiktigt genomsnitt", "The long-run mean")

SETTINGS = (
    _setting(
        "method",
        Text("Metod", "Method"),
        Text(
            "Sammanvägd har träffat bäst i efterhandstest. Långsiktiga genomsnitt är den tidigare "
            "metoden, och gäller för ett blad som saknar den här raden.",
            "Blend has done best in back-tests. Long-run means is the earlier method, and holds "
            "for a sheet that lacks this row.",
        ),
        {
            "blend": Text("Sammanvägd", "Blend"),
            "long_run_means": Text("Långsiktiga genomsnitt", "Long-run means"),
        },
        Text("Sammanvägd", "Blend"),
    ),
    _setting(
        "first_year",
        Text("Startår", "First year"),
        Text("Det första prognosåret.", "The first projected year."),
        "year",
        Text("Efter senaste folkmängden", "After the last population"),
    ),
    _setting(
        "last_year",
        Text("Slutår", "Last year"),
        Text("Det sista prognosåret.", "The last projected year."),
        "year",
        Text("50 prognosår", "50 projected years"),
    ),
    _setting(
        "years_left_out",
        Text("År att utelämna", "Years to leave out"),
        Text(
            "Observerade år som inte ska ingå i basåren eller trenden, till exempel 2016; "
            "2020-2021.",
            "Observed years that are to be no part of the base years or the trend, such as 2016; "
            "2020-2021.",
        ),
        "text",
        Text("Bara år med brott i serien", "Only years with a break"),
    ),
    _setting(
        "years_kept",
        Text("År att behålla", "Years to keep"),
        Text(
            "År som ska användas fast folkmängden då tog ett ovanligt stort steg.",
            "Years to use although the population then took an unusually large step.",
        ),
        "text",
        Text("Inga", "None"),
    ),
    _setting(
        "fertility_method",
        Text("Fruktsamhet: metod", "Fertility: method"),
        Text(
            "Publicerad prognos är rikets antaganden gånger områdets egen nivå. Automatisk tar "
            "den om den finns och ingen egen nivå är vald.",
            "The published projection is the national assumptions times the area's own level. "
            "Automatic takes it if it is there and no level is chosen.",
        ),
        {
            "automatic": _AUTOMATIC,
            "own": Text("Egen historik", "Own history"),
            "published": _PUBLISHED,
        },
    ),
    _setting(
        "fertility_years",
        Text("Fruktsamhet: antal basår", "Fertility: base years"),
        Text(
            "Så många av de senaste åren ger utgångsläget.",
            "This many of the last years give the starting point.",
        ),
        otherwise=Text("1–10, efter antalet födda", "1–10, by the number of births"),
    ),
    _setting(
        "long_run_fertility",
        Text("Fruktsamhet: långsiktig nivå", "Fertility: long-run level"),
        Text("Barn per kvinna, till exempel 1,7.", "Children per woman, such as 1.7."),
        otherwise=_BY_METHOD,
    ),
    _setting(
        "mean_age_shift",
        Text("Fruktsamhet: ändrad medelålder", "Fertility: shift in mean age"),
        Text(
            "Så många år äldre blir mödrarna under övergången. Med födda efter ordningsnummer "
            "gäller det första barnet.",
            "Mothers become this many years older during the transition. With births by order, "
            "this is at the first child.",
        ),
        otherwise=Text("Ingen ändring", "No shift"),
    ),
    _setting(
        "long_run_childlessness",
        Text("Fruktsamhet: andel barnlösa", "Fertility: share childless"),
        Text(
            "På lång sikt, till exempel 0,15. Kräver födda efter ordningsnummer.",
            "In the long run, such as 0.15. Needs births by order.",
        ),
        otherwise=_MEAN,
    ),
    _setting(
        "mortality_method",
        Text("Dödlighet: metod", "Mortality: method"),
        Text(
            "Automatisk tar en publicerad prognos om den finns, annars Lee–Carter.",
            "Automatic takes a published projection if there is one, or else Lee–Carter.",
        ),
        {
            "automatic": _AUTOMATIC,
            "lee_carter": Text("Lee-Carter", "Lee-Carter"),
            "published": _PUBLISHED,
            "constant": Text("Oförändrad", "Constant"),
        },
    ),
    _setting(
        "mortality_years",
        Text("Dödlighet: antal basår", "Mortality: base years"),
        Text(
            "Så många av de senaste åren ger utgångsläget.",
            "This many of the last years give the starting point.",
        ),
    ),
    _setting(
        "trend_years",
        Text("Dödlighet: antal trendår", "Mortality: trend years"),
        Text(
            "Lee–Carter skattas på högst så många år.",
            "Lee–Carter is fitted to at most this many years.",
        ),
    ),
    _setting(
        "drift",
        Text("Dödlighet: takt", "Mortality: drift"),
        Text(
            "Trenden mäts från högsta till lägsta år, som hos SCB, eller från första till sista.",
            "The trend runs from the highest year to the lowest, as at SCB, or from first to last.",
        ),
        {"range": Text("Spännvidd", "Range"), "end_points": Text("Ändpunkter", "End points")},
    ),
    _setting(
        "causes_from",
        Text("Dödlighet: dödsorsaker från år", "Mortality: causes from year"),
        Text(
            "Från detta år följer varje dödsorsak sin egen trend. Kräver döda efter dödsorsak.",
            "From this year each cause of death follows its own trend. Needs deaths by cause.",
        ),
        "year",
        Text("Efter 15 prognosår", "After 15 projected years"),
    ),
    _setting(
        "migration_method",
        Text("Flyttningar: metod", "Migration: method"),
        Text(
            "Med publicerad prognos behåller en kommun sin andel av rikets invandring. Automatisk "
            "tar den om den finns. Regionala regler efterliknar SCB:s regionala framskrivningar.",
            "With the published projection, a municipality keeps its share of the country's "
            "immigration. Automatic takes it if it is there. Regional rules are modelled on "
            "SCB's regional projections.",
        ),
        {
            "automatic": _AUTOMATIC,
            "own": Text("Egen historik", "Own history"),
            "published": _PUBLISHED,
            "regional_rules": Text("Regionala regler", "Regional rules"),
        },
    ),
    _setting(
        "migration_years",
        Text("Flyttningar: antal basår", "Migration: base years"),
        Text(
            "Så många av de senaste åren ger nivån och åldrarna, inrikes och utrikes.",
            "This many of the last years give the level and the ages, at home and abroad.",
        ),
        otherwise=Text("10; 5 med Långsiktiga genomsnitt", "10; 5 with Long-run means"),
    ),
    _setting(
        "recent_start",
        Text("Flyttningar: börja nära senaste året", "Migration: start near the last year"),
        Text(
            "Metoden Sammanvägd låter flyttningarna börja nära sin senaste nivå och på några år "
            "gå över till basårens.",
            "The method Blend lets migration start near its latest level, and go over to that of "
            "the base years in a few years.",
        ),
        YES_NO,
    ),
    _setting(
        "towards_trend",
        Text("Flyttningar: styr mot trenden", "Migration: steer towards the trend"),
        Text(
            "Metoden Sammanvägd ändrar inflyttningen så att folkmängden hamnar halvvägs mot sin "
            "egen trend. Det görs inte när flyttningarna har en vald nivå.",
            "The method Blend changes the arrivals so that the population ends halfway to its "
            "own trend. This is not done when migration has a chosen level.",
        ),
        YES_NO,
    ),
    _setting(
        "long_run_immigration",
        Text("Invandring: långsiktig nivå", "Immigration: long-run level"),
        Text(
            "Personer om året. Nivån går före en publicerad prognos.",
            "Persons a year. The level overrules a published projection.",
        ),
        otherwise=_BY_METHOD,
    ),
    _setting(
        "long_run_net_migration",
        Text("Nettomigration: långsiktig nivå", "Net migration: long-run level"),
        Text(
            "Personer om året, när in- och utvandring inte är kända var för sig.",
            "Persons a year, where immigration and emigration are not known apart.",
        ),
        otherwise=_BY_METHOD,
    ),
    _setting(
        "moves_inside",
        Text("Flyttningar: bara mellan områdena", "Moves: only between the regions"),
        Text(
            "Ja om områdenas alla inrikes flyttningar stannar inom helheten, som länens i riket. "
            "Behövs inte med bladet Flyttningar mellan områden eller Flyttposter.",
            "Yes if all the regions' domestic moves stay inside the whole, as in a whole country. "
            "Not needed with the sheet Moves between regions or Move records.",
        ),
        YES_NO,
        Text("Ja, om de går jämnt ut", "Yes, if they balance"),
    ),
    _setting(
        "long_run_years",
        Text("Antal år i långsiktigt genomsnitt", "Years in the long-run mean"),
        Text(
            "En långsiktig nivå som inte anges är genomsnittet av högst så många år.",
            "A long-run level that is not given is the mean of at most this many years.",
        ),
    ),
    _setting(
        "transition_years",
        Text("Antal övergångsår", "Transition years"),
        Text(
            "De långsiktiga nivåerna nås på så många år.",
            "The long-run levels are reached in this many years.",
        ),
    ),
    _setting(
        "weighting",
        Text("Basårens vikt", "Weight of base years"),
        Text(
            "Linjär och exponentiell ger de senaste åren störst vikt.",
            "Linear and exponential give the last years most weight.",
        ),
        {
            "even": Text("Lika", "Even"),
            "linear": Text("Linjär", "Linear"),
            "exponential": Text("Exponentiell", "Exponential"),
        },
    ),
    _setting(
        "smoothing",
        Text("Utjämning", "Smoothing"),
        Text(
            "Jämnar ut talen över åldrarna där händelserna är få.",
            "Evens the rates out over ages where events are few.",
        ),
        YES_NO,
    ),
)
