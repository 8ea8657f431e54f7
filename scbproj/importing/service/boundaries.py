"""The boundaries of an area's DeSO or RegSO, from SCB's service for geodata."""

import json
from urllib.parse import urlencode, urljoin

from scbproj.importing.service.calls import SCB, Caller, service_address
from scbproj.importing.service.client import failures
from scbproj.importing.service.transport import Transport
from scbproj.problems import InputError, Place, error

GEODATA = "https://geodata.scb.se"
_PATH = "/geoserver/stat/ows"
_LAYERS = {"deso": "stat:DeSO_2025", "regso": "stat:RegSO_2025"}


def boundaries_link(code: str, division: str) -> str:
    """Where a browser gets the same file."""
    return GEODATA + _query(code, division)


def fetch_boundaries(code: str, division: str, transport: Transport | None) -> bytes:
    """The areas as GeoJSON, in SWEREF 99 TM. Raises `InputError` if there are none.

    Where another server stands in for SCB's tables, it is asked for the boundaries too.
    """
    tables = service_address()
    address = GEODATA if tables == SCB else urljoin(tables, "/").rstrip("/")
    with failures(address, Place()):
        document = Caller(address, transport).call(_query(code, division))
    if not (isinstance(document, dict) and document.get("features")):
        raise InputError([error("service.no_boundaries", address=address)])
    return json.dumps(document, separators=(",", ":")).encode()


def _query(code: str, division: str) -> str:
    asked = {
        "service": "WFS",
        "version": "2.0.0",
        "request": "GetFeature",
        "typeNames": _LAYERS[division],
        "outputFormat": "application/json",
        "cql_filter": f"{'kommunkod' if len(code) == 4 else 'lanskod'}='{code}'",
    }
    return f"{_PATH}?{urlencode(asked)}"
