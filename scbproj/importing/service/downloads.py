"""The tables to download by hand where fetching is blocked, and what to choose in each."""

from dataclasses import dataclass

from scbproj.catalogue import Language, Word, say
from scbproj.model.history import NATION
from scbproj.problems import InputError

_SITE = "https://www.statistikdatabasen.scb.se/pxweb/sv/ssd"
_PAGES = {
    "TAB638": "BE0101A/BefolkningNy",
    "TAB5557": "BE0101A/BefolkningCKM",
    "TAB1264": "BE0101H/FoddaK",
    "TAB6401": "BE0101H/FoddaKCKM",
    "TAB959": "BE0101I/DodaFodelsearK",
    "TAB6756": "BE0101I/DodaFodelsearKCKM",
    "TAB1212": "BE0101J/Flyttningar97",
    "TAB6640": "BE0101J/Flyttningar97CKM",
    "TAB5963": "BE0401D/BefProgFruktTotNb",
    "TAB5962": "BE0401D/BefProgDodstalNb",
    "TAB5958": "BE0401A/BefProgOsiktDetNb",
    "TAB6574": "BE0101Y/FolkmDesoAldKon",
    "TAB6638": "BO0104X/BO0104T01N2",
    "TAB2538": "BO0101A/LghReHustypAr",
    "TAB698": "BE0401A/BefProgOsiktRegN",
    "TAB5444": "BE0101A/BefolkManad",
    "TAB6471": "BE0101A/BefolkManadCKM",
}
"""Each table's folder and page on SCB's site."""
_OBSERVED = (
    # The title, what to choose, and the tables to 2024 and from 2025.
    ("download.population", "download.choose_population", "TAB638", "TAB5557"),
    ("download.births", "download.choose_births", "TAB1264", "TAB6401"),
    ("download.deaths", "download.choose_deaths", "TAB959", "TAB6756"),
    ("download.moves", "download.choose_moves", "TAB1212", "TAB6640"),
)
_NATIONAL = (
    ("download.fertility", "download.choose_fertility", "TAB5963"),
    ("download.mortality", "download.choose_mortality", "TAB5962"),
    ("download.migration", "download.choose_migration", "TAB5958"),
)
_OF_SUB_AREAS = (
    ("download.sub_areas", "download.choose_sub_areas", "TAB6574"),
    ("download.existing", "download.choose_existing", "TAB6638"),
)
_OPTIONAL = (
    ("download.completed", "download.choose_completed", "TAB2538"),
    ("download.area_projection", "download.choose_area_projection", "TAB698"),
    ("download.october_earlier", "download.choose_october", "TAB5444"),
    ("download.october_later", "download.choose_october", "TAB6471"),
)
_VERSIONS = {"deso": ("DeSO 2025", "DeSO 2018"), "regso": ("RegSO 2025", "RegSO 2020")}


@dataclass(frozen=True)
class Download:
    table: str
    """SCB's id, such as `TAB638`."""
    title: str
    link: str
    """The table's page in the Swedish edition of the database, whose words the choices quote."""
    choices: tuple[str, ...]


def is_failure_to_fetch(refused: InputError) -> bool:
    """Whether downloaded tables would help. They do not mend a misspelt region."""
    codes = {problem.code for problem in refused.problems if problem.severity == "error"}
    codes -= {"service.no_region", "service.near_region"}
    return any(code.startswith("service.") for code in codes)


def link_to(table: str) -> str:
    page = _PAGES[table]
    return f"{_SITE}/START__{page[:2]}__{page[:6]}__{page}/"


def tables_to_download(code: str, language: Language, sub_areas: str = "") -> list[Download]:
    """What `start` takes as files for a municipality, or for a county by its two digits.

    The site offers one list of regions at a time, so an area and the country are saved apart.
    """
    is_county = len(code) == 2 and code.isdigit()
    newer, older = _VERSIONS.get(sub_areas, ("", ""))
    values = {"code": code, "newer": newer, "older": older}
    area = "download.county" if is_county else "download.municipality"
    others = "download.municipalities_and_nation" if is_county else "download.nation"

    def download(table: str, title: Word, *choices: str) -> Download:
        texts = tuple(say(choice, language, **values) for choice in choices)
        return Download(table, title[language], link_to(table), texts)

    downloads = []
    for title, choice, earlier, later in _OBSERVED:
        topic = {"topic": Word(title)}
        for table, period, years in (
            (earlier, "download.earlier", "download.choose_earlier"),
            (later, "download.later", "download.choose_later"),
        ):
            downloads.append(download(table, Word(period, topic), area, choice, years, others))
    for title, choice, table in _NATIONAL:
        name = Word("download.projected", {"topic": Word(title)})
        downloads.append(download(table, name, choice, "download.choose_projected"))
    for title, choice, table in _OF_SUB_AREAS if sub_areas else ():
        downloads.append(download(table, Word(title), choice))
    for title, choice, table in _OPTIONAL if code != NATION else ():
        downloads.append(download(table, Word(title), area, choice))
    return downloads
