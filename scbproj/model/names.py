"""Names and codes as analysts type them, and when two of them mean the same."""

from collections.abc import Mapping, Sequence
from unicodedata import normalize

_TOTALS = ("summa", "totalt", "totalsumma", "sum", "total", "grandtotal")


def name_key(typed: str) -> str:
    """A key for comparing names, which ignores case, spacing and how an `å` is encoded."""
    return "".join(normalize("NFKC", typed).casefold().split())


def is_total(typed: str) -> bool:
    """Whether a row's label says that it sums other rows."""
    return name_key(typed).rstrip(":") in _TOTALS


def region_key(typed: str) -> str:
    """A key for comparing regions. 0764 is 764, but Greater Stockholm, 0010, is not county 10."""
    key = name_key(typed)
    return key if key.startswith("00") else without_zeros(key)


def without_zeros(key: str) -> str:
    """A code as Excel leaves it when it is typed as a number."""
    return key.lstrip("0") or "0" if key.isdecimal() else key


def region_index(codes: Sequence[str], names: Mapping[str, str]) -> dict[str, int]:
    """Each region's position, by the `region_key` of its code, of its name, and of both.

    A code is also found without all its leading zeros, unless that is another region's code.
    """
    keys = [region_key(names.get(code, "")) for code in codes]
    index = {key: at for at, key in enumerate(keys) if key and keys.count(key) == 1}
    index |= {region_key(code + names.get(code, "")): at for at, code in enumerate(codes)}
    index |= {without_zeros(region_key(code)): at for at, code in enumerate(codes)}
    return index | {region_key(code): at for at, code in enumerate(codes)}
