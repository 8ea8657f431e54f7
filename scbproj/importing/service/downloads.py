"""The tables to download by hand where fetching is blocked, and what to choose in each."""

from dataclasses import dataclass

from scbproj.catalogue import Language, Word, say
from scbproj.problems import InputError

_SITE = "https://www.statistikdatabasen.scb.se/pxweb/sv/ssd"
_OBSERVED = (
    # The topic, its folder, and its tables to 2024 and from 2025, each by id and by page.
    ("population", "BE0101A", ("TAB638", "BefolkningNy"), ("TAB5557", "BefolkningCKM")),
    ("births", "BE0101H", ("TAB1264", "FoddaK"), ("TAB6401", "FoddaKCKM")),
    ("deaths", "BE0101I", ("TAB959", "DodaFodelsearK"), ("TAB6756", "DodaFodelsearKCKM")),
    ("moves", "BE0101J", ("TAB1212", "Flyttningar97"), ("TAB6640", "Flyttningar97CKM")),
)
_PROJECTED = (
    ("fertility", "BE0401D", ("TAB5963", "BefProgFruktTotNb")),
    ("mortality", "BE0401D", ("TAB5962", "BefProgDodstalNb")),
    ("migration", "BE0401A", ("TAB5958", "BefProgOsiktDetNb")),
)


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


def tables_to_download(code: str, language: Language) -> list[Download]:
    """What `start` needs as files for a municipality, or for a county by its two digits."""
    is_county = len(code) == 2 and code.isdigit()
    regions = Word("download.county" if is_county else "download.municipality", {"code": code})

    def download(topic: str, folder: str, table: tuple[str, str], years: str) -> Download:
        is_observed = years != "projected"
        choices = [
            *([regions[language]] if is_observed else []),
            say(f"download.choose_{topic}", language),
            say(f"download.choose_{years}", language),
        ]
        return Download(
            table=table[0],
            title=say(f"download.{years}", language, topic=Word(f"download.{topic}")),
            link=f"{_SITE}/START__BE__{folder[:-1]}__{folder}/{table[1]}/",
            choices=tuple(choices),
        )

    observed = [
        download(topic, folder, table, years)
        for topic, folder, *tables in _OBSERVED
        for table, years in zip(tables, ("earlier", "later"), strict=True)
    ]
    return [*observed, *(download(*projected, "projected") for projected in _PROJECTED)]
