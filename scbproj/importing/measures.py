"""What a table's words say that it measures, in which unit, and by which kind of age."""

import re
from dataclasses import dataclass

from scbproj.importing.vocabulary import matches, read_month, split_code, words
from scbproj.model.history import RATES, AgeBasis

UNUSED = "unused"
"""A measure that we know, and that a history has no use for."""

_MEASURES = {
    "population": "(folkmangd|befolkning)(en)?(permanad)?|invanare|population(permonth)?|pop",
    "mid_year_population": "midyearpopulation",
    "mean_population": "medelfolkmangd(en)?|risktid|(mean|average)popul?ation|exposures?"
    "|personyears",
    "births": "(levande)?fodda|(live)?births|fodslar",
    "deaths": "doda|avlidna|dodsfall|deaths?",
    "immigration": "invandr(ing(ar)?|ade|are)|immigra(tions?|nts|nter)|utrikesinflyttningar",
    "emigration": "utvandr(ing(ar)?|ade|are)|emigra(tions?|nts|nter)|utrikesutflyttningar",
    "moves_in": "inrikesinflytt(ning(ar)?|ade)|(domestic)?movesin"
    "|(domestic|internal)inmigra(tions?|nts)",
    "moves_out": "inrikesutflytt(ning(ar)?|ade)|(domestic)?movesout"
    "|(domestic|internal)outmigra(tions?|nts)",
    "net_migration": "nettomigration|flyttningsoverskott|flytt(nings)?netto(totalt)?"
    "|netmigra(tion|nts)",
    "death_rate": "dodstal|(death|mortality)rates?|mx",
    "death_probability": "dodsrisker|probabilitydying|deathprobability|qx?",
    "fertility_rate": "fruktsamhet(stal)?|(agespecific)?fertilityrates?|asfr",
    "fertility_share": "fertilityshare|pasfr",
    "total_fertility": "summeradfruktsamhet|totalfertility(rate)?|tfr",
    "sex_ratio": "sexratio(atbirth)?|srb",
    UNUSED: "folkokning|(population)?(growth|change)|(in|out)migrations?"
    "|(samtliga)?(in|ut)flytt(ningar|ade)|flyttningsnetto(eget|ovriga|utlandet).*"
    "|(invandrings|inrikesflyttnings|fodelse)overskott|naturalincrease|netmoves|naturalised"
    "|.*(efterfodelsedagen|after(the)?birthday)|kvarlevande.*|livingatage|.*medellivslangd.*"
    "|.*expectationlife.*|lifeexpectancy|e0.*|ex|lx|(utrikes|inrikes)fodda|foreignborn",
}
_FILLER = re.compile(
    r"\b(antal(et)?|number|of|personer|persons|(obs )?value|varde|indhold|count|n|observ(ed|erade?)"
    r"|per mille|promille|per (1 ?000|100 ?000)\b.*|(in )?thousands|(i )?tusental"
    r"|(den |on )?\d+ (dec|jan|jul|nov)\w*|\d+)\b"
)
_SHARE = re.compile(r"%|\b(andel\w*|shares?|procent\w*|per ?cent\w*)\b", re.IGNORECASE)
_NO_PLAIN_COUNT = re.compile(
    r"\b(tathet|density|utrikes|inrikes|foreign|native|rates?"
    r"|per (1 ?000|100 ?000|kvadrat\w+|km2|sq\w*))\b"
)
_SCALES = {
    r"\bper 100 ?000\b": 1e-5,
    r"\b(per 1 ?000|per mille|promille|per tusen|per thousand)\b": 1e-3,
    r"\b(thousands|tusental|1 ?000 tal|1 ?000s)\b": 1e3,
}
_DIVISION = re.compile(r"indelning|division", re.IGNORECASE)
"""A day after these words is that of the regions' borders."""
_DAY = "(?P<day>0?1|2[89]|3[01])"
_DAY_FIRST = rf"\b{_DAY}(?:st|th)? (?:of )?(?P<month>[a-z]{{3,9}})\b"
_MONTH_FIRST = rf"\b(?P<month>[a-z]{{3,9}}) {_DAY}(?:st|th)?\b"
_NUMERIC = rf"(?<=\s){_DAY}(?:/|\.(?=\d\d?\.))(?P<month>\d\d?)\b"
_ISO = rf"-(?P<month>\d\d)-{_DAY}\b"
_AGE_BASES: dict[AgeBasis, str] = {
    "year_end": r"\b(alder|age) (\w+ ){0,4}(arets slut|fodelsear|end of the year|year s end"
    r"|year end|year of birth|31 dec)",
    "event": r"\b(alder|age) (\w+ ){0,2}(under aret|during the year|vid (handelsen|dodsfallet)"
    r"|vid (barnets fodelse|nedkomsten)|at (death|the event))|\b(livslangdstabell|life table)",
}


@dataclass(frozen=True)
class Meaning:
    measure: str
    age_basis: AgeBasis | None = None
    scale: float | None = None


# SCB names a download after the code of its content, or after the table's id.
_SCB_CODES = {
    code: meaning
    for codes, meaning in {
        "be0101n1 000007me 000001ns 0000086r 000005no": Meaning("population"),
        "be0101e2 00000863 tab1264 tab6401": Meaning("births", "year_end"),
        "be0101d8 000008fn tab959 tab6756": Meaning("deaths", "year_end"),
        "be0101d9 000008fo tab960 tab6757": Meaning("deaths", "event"),
        "000005mx tab5962": Meaning("death_rate", "year_end"),
        "000005my tab5963": Meaning("fertility_rate", "year_end"),
        "be0101ax 00000869 000001eb 0000087k": Meaning("immigration", "year_end"),
        "be0101ay 00000867 000001ec 0000087p": Meaning("emigration", "year_end"),
        "be0101a2 0000086d": Meaning("moves_in", "year_end"),
        "be0101a3 0000086e": Meaning("moves_out", "year_end"),
    }.items()
    for code in codes.split()
}
# The UN's World Population Prospects has the columns popM and popF, and so on.
UN_COLUMNS = {
    "pop": Meaning("mid_year_population", scale=1000),
    "mig": Meaning("net_migration", "event", 1000),
    "mx": Meaning("death_rate", "event"),
    "e0": Meaning(UNUSED),
}
UN_MARK = "WPP "


def is_generic(label: str) -> bool:
    """A content such as `Antal` or `value`, which says nothing."""
    return not _essence(label)


def meaning_of_code(code: str) -> Meaning | None:
    return _SCB_CODES.get(code.lower())


def meaning_of(label: str) -> Meaning | None:
    """What a content is, by its whole label or by SCB's code for it."""
    if label.startswith(UN_MARK):
        return UN_COLUMNS.get(label.removeprefix(UN_MARK))
    if coded := meaning_of_code(words(label).partition(" ")[0]):
        return coded
    for text in (label, split_code(label)[1]):
        for measure, pattern in _MEASURES.items():
            if matches(pattern, _essence(text)):
                return None if _is_narrowed(label, measure) else Meaning(measure)
    return None


def _is_narrowed(label: str, measure: str) -> bool:
    """`Folkmängd (%)` and `Folkmängd (utrikes födda)` are not the population."""
    asides = words(" ".join(re.findall(r"\(.*?\)", label)))
    is_part = re.search(r"\b(utrikes|inrikes|foreign|native) (fodda?|born)", asides)
    return measure not in (*RATES, UNUSED) and bool(is_part or is_share(label))


def is_share(text: str) -> bool:
    return _SHARE.search(text) is not None


def meaning_in(title: str) -> Meaning | None:
    """The one measure that a title or a file's name mentions before its `by` or `efter`."""
    head = re.split(r" (?:by|efter|etter) ", words(title))[0]
    if whole := meaning_of(head):
        return whole
    found, rest = set(), _essence(head).split()
    while rest:
        for length in (3, 2, 1):
            phrase = " ".join(rest[:length])
            if meaning := meaning_of(phrase):
                found.add(meaning)
                head = head.replace(phrase, "")
                break
        rest = rest[length:]
    is_plain = not (_NO_PLAIN_COUNT.search(head) or is_share(head))
    return found.pop() if len(found) == 1 and is_plain else None


def scale_in(text: str) -> float | None:
    plain = words(text.replace("‰", " promille "))
    return next((scale for pattern, scale in _SCALES.items() if re.search(pattern, plain)), None)


def age_basis_in(text: str) -> AgeBasis | None:
    found = [basis for basis, pattern in _AGE_BASES.items() if re.search(pattern, words(text))]
    return found[0] if len(found) == 1 else None


def months_gone(text: str) -> int | None:
    """Whole months of the year that have passed on the day named: 6 for 1 July or 30 June."""
    text = _DIVISION.split(text)[0]
    plain = words(text)
    if re.search(r"\b(mid ?year|arets mitt)\b", plain):
        return 6
    if re.search(r"\b(arets (borjan|ingang)|(start|beginning) of the year|demo pjan)", plain):
        return 0
    if quarter := re.search(r"\b(?:kvartal|quarter) ([1-4])\b", plain):
        return 3 * int(quarter[1])
    for pattern, read in (
        (_DAY_FIRST, plain),
        (_MONTH_FIRST, plain),
        (_NUMERIC, text),
        (_ISO, text),
    ):
        for day in re.finditer(pattern, read):
            if month := read_month(day["month"]):
                return month - (int(day["day"]) == 1)
    return None


def _essence(label: str) -> str:
    return " ".join(_FILLER.sub(" ", words(re.sub(r"\(.*?\)", "", label))).split())
