"""What a table's words say that it measures, in which unit, and by which kind of age."""

import re
from dataclasses import dataclass

from scbproj.model.history import AgeBasis
from scbproj.sources.vocabulary import matches, read_month, split_code, words

UNUSED = "unused"
"""A measure that we know, and that a history has no use for."""

_MEASURES = {
    "population": "(folkmangd|befolkning)(en)?(permanad)?|invanare|population(permonth)?|pop",
    "mid_year_population": "midyearpopulation",
    "mean_population": "medelfolkmangd(en)?|risktid|(mean|average)popul?ation|exposures?"
    "|personyears",
    "births": "(levande)?fodda|(live)?births|fodslar",
    "deaths": "doda|avlidna|dodsfall|deaths?",
    "immigration": "invandr(ing(ar)?|ade|are)|immigra(tions?|nts|nter)",
    "emigration": "utvandr(ing(ar)?|ade|are)|emigra(tions?|nts|nter)",
    "moves_in": "inrikesinflytt(ning(ar)?|ade)|(domestic)?movesin"
    "|(domestic|internal)inmigra(tions?|nts)",
    "moves_out": "inrikesutflytt(ning(ar)?|ade)|(domestic)?movesout"
    "|(domestic|internal)outmigra(tions?|nts)",
    "net_migration": "nettomigration|flyttningsoverskott|flyttnetto|netmigra(tion|nts)",
    "death_rate": "dodstal|(death|mortality)rates?|mx",
    "death_probability": "dodsrisker|probabilitydying|deathprobability|qx?",
    "fertility_rate": "fruktsamhet(stal)?|(agespecific)?fertilityrates?|asfr",
    "fertility_share": "fertilityshare|pasfr",
    "total_fertility": "summeradfruktsamhet|totalfertility(rate)?|tfr",
    "sex_ratio": "sexratio(atbirth)?|srb",
    UNUSED: "folkokning|(population)?(growth|change)|(in|ut)flyttningar|(in|out)migrations?"
    "|(invandrings|inrikesflyttnings|fodelse)overskott|naturalincrease|netmoves|naturalised"
    "|.*(efterfodelsedagen|after(the)?birthday)|kvarlevande.*|livingatage|.*medellivslangd.*"
    "|.*expectationlife.*|lifeexpectancy|e0.*|ex|lx|(utrikes|inrikes)fodda|foreignborn",
}
_FILLER = re.compile(
    r"\b(antal(et)?|number|of|personer|persons|value|varde|count|n|observ(ed|erade?)"
    r"|per mille|promille|per (1 ?000|100 ?000)\b.*|(in )?thousands|(i )?tusental"
    r"|(den |on )?\d+ (dec|jan|jul|nov)\w*|\d+)\b"
)
_NO_PLAIN_COUNT = re.compile(
    r"\b(andel\w*|share|procent|percent|tathet|density|utrikes|inrikes|foreign|native|rates?"
    r"|per (1 ?000|100 ?000|kvadrat\w+|km2|sq\w*))\b"
)
_SCALES = {
    r"\bper 100 ?000\b": 1e-5,
    r"\b(per 1 ?000|per mille|promille|per tusen|per thousand)\b": 1e-3,
    r"\b(thousands|tusental|1 ?000 tal|1 ?000s)\b": 1e3,
}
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


# SCB names a download after the code of its content.
_SCB_CODES = {
    "be0101n1": Meaning("population"),
    "000007me": Meaning("population"),
    "be0101e2": Meaning("births", "year_end"),
    "00000863": Meaning("births", "year_end"),
    "be0101d8": Meaning("deaths", "year_end"),
    "be0101d9": Meaning("deaths", "event"),
    "000008fo": Meaning("deaths", "event"),
    "000005mx": Meaning("death_rate", "year_end"),
    "000005my": Meaning("fertility_rate", "year_end"),
    "be0101ax": Meaning("immigration", "year_end"),
    "be0101ay": Meaning("emigration", "year_end"),
    "be0101a2": Meaning("moves_in", "year_end"),
    "be0101a3": Meaning("moves_out", "year_end"),
    "00000869": Meaning("immigration", "year_end"),
    "00000867": Meaning("emigration", "year_end"),
    "0000086d": Meaning("moves_in", "year_end"),
    "0000086e": Meaning("moves_out", "year_end"),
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
                return Meaning(measure)
    return None


def meaning_in(title: str) -> Meaning | None:
    """The one measure that a title or a file's name mentions before its `by` or `efter`."""
    head = re.split(r" (?:by|efter) ", words(title))[0]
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
    return found.pop() if len(found) == 1 and not _NO_PLAIN_COUNT.search(head) else None


def scale_in(text: str) -> float | None:
    plain = words(text.replace("‰", " promille "))
    return next((scale for pattern, scale in _SCALES.items() if re.search(pattern, plain)), None)


def age_basis_in(text: str) -> AgeBasis | None:
    found = [basis for basis, pattern in _AGE_BASES.items() if re.search(pattern, words(text))]
    return found[0] if len(found) == 1 else None


def months_gone(text: str) -> int | None:
    """Whole months of the year that have passed on the day named: 6 for 1 July or 30 June."""
    plain = words(text)
    if re.search(r"\b(mid ?year|arets mitt)\b", plain):
        return 6
    if re.search(r"\b(arets (borjan|ingang)|(start|beginning) of the year)\b", plain):
        return 0
    days = re.findall(r"\b(0?1|3[01])(?:st|th)? (?:of )?([a-z]{3,9})\b", plain)
    days += [day[::-1] for day in re.findall(r"\b([a-z]{3,9}) (0?1|3[01])(?:st|th)?\b", plain)]
    for day, name in days:
        if month := read_month(name):
            return month - (int(day) == 1)
    return None


def _essence(label: str) -> str:
    return " ".join(_FILLER.sub(" ", words(re.sub(r"\(.*?\)", "", label))).split())
