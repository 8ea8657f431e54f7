"""A local stand-in for SCB's service, after the PxWeb API 2 specification, with modelled data.

    with serve(last_year=2024) as address:
        os.environ["SCBPROJ_SCB_URL"] = address

It has the country (00), a county (24), and the municipalities 2480 and the tiny 2425. 2480 has
four sub-areas, whose boundaries are served as SCB's service for geodata serves them.
"""

import json
import re
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, HTTPServer
from math import inf, prod
from urllib.parse import parse_qsl, urlsplit

import numpy as np

from tests.importing import database

LONGEST_ADDRESS = 2100
ERRORS_KEPT = 300


@dataclass
class Service:
    tables: dict[str, database.Table]
    most_cells: int = 150_000
    """As `/config` states it."""
    true_most_cells: int | None = None
    most_calls: int = 1000
    window: float = 10
    allows_pages: bool = True
    """A web page may read the answers to GET. Whether SCB allows a page's POST is not known."""
    has_boundaries: bool = True
    faults: list = field(default_factory=list)
    """What the next calls get: a status, `"hang up"`, `"cut"`, `"html"`, `"default"` or `None`."""
    table_faults: dict = field(default_factory=dict)
    """How many more calls get "Non-existent table", by path: `TAB638/metadata`, `TAB638/data`."""
    kept_errors: dict = field(default_factory=dict)
    """PxWeb repeats such an answer to the same call for five minutes. When each was given."""
    methods: list = field(default_factory=list)
    log: list = field(default_factory=list)
    """Each call's path, status and number of cells."""
    clock: object = time.monotonic
    _times: list = field(default_factory=list)

    def answer(self, path, selection):
        now = self.clock()
        self._times = [then for then in self._times if now - then < self.window]
        if len(self._times) >= self.most_calls:
            return problem(429, "Too many requests")
        self._times.append(now)
        if path == "/api/v2/config":
            return 200, {
                "apiVersion": "2.0.0",
                "defaultLanguage": "sv",
                "maxDataCells": self.most_cells,
                "maxCallsPerTimeWindow": self.most_calls,
                "timeWindow": self.window,
            }
        match = re.fullmatch(r"/api/v2/tables/(\w+)/(metadata|data)", path)
        if not match or match[1] not in self.tables:
            return no_table(path)
        if self.table_faults.get(key := f"{match[1]}/{match[2]}"):
            self.table_faults[key] -= 1
            return no_table(path)
        table = self.tables[match[1]]
        if match[2] == "metadata":
            codes = {key: list(held.labels) for key, held in table.dimensions.items()}
            return 200, dataset(table, codes, [])
        return self._data(table, {item["variableCode"]: item["valueCodes"] for item in selection})

    def boundaries(self, asked):
        if not self.has_boundaries:
            return problem(503, "Service unavailable")
        document = database.boundaries(asked["typeNames"])
        name, code = asked["cql_filter"].replace("'", "").split("=")
        features = [one for one in document["features"] if one["properties"][name] == code]
        return 200, document | {"features": features}

    def _data(self, table, asked):
        """No selection gives a default one, and a variable that may be left out is summed away."""
        asked = asked or {key: list(held.labels)[:2] for key, held in table.dimensions.items()}
        if asked.keys() - table.dimensions.keys():
            return problem(400, "Non-existent variable")
        values, codes = table.values, {}
        for key, dimension in table.dimensions.items():
            every = list(dimension.labels)
            if key not in asked and dimension.may_be_left_out:
                values = values.sum(axis=len(codes))
                continue
            if not asked.get(key) or set(asked[key]) - set(every):
                return problem(400, "Non-existent value")
            chosen = [at for at, code in enumerate(every) if code in asked[key]]
            values = values.take(chosen, axis=len(codes))
            codes[key] = [every[at] for at in chosen]
        if prod(values.shape) > (self.true_most_cells or self.most_cells):
            return problem(400, "Too many cells selected")
        return 200, dataset(table, codes, np.where(np.isnan(values), None, values).ravel().tolist())


def no_table(path):
    return problem(400 if path.endswith("/data") else 404, "Non-existent table")


def problem(status, title):
    return status, {"type": "Parameter error", "title": title, "status": status}


def dataset(table, codes, values):
    def dimension(held, codes):
        index = {code: at for at, code in enumerate(codes)}
        return {
            "label": held.label,
            "category": {"index": index, "label": {code: held.labels[code] for code in codes}},
            "extension": {"elimination": held.may_be_left_out},
        }

    return {
        "version": "2.0",
        "class": "dataset",
        "label": table.label,
        "source": database.SOURCE,
        "updated": table.updated,
        "role": {"time": ["Tid"], "metric": ["ContentsCode"]},
        "id": list(codes),
        "size": [len(held) for held in codes.values()],
        "dimension": {key: dimension(table.dimensions[key], held) for key, held in codes.items()},
        "value": values,
    }


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if len(self.path) > LONGEST_ADDRESS:
            self.send_error(404)
            return
        self._reply(
            [
                {"variableCode": match[1], "valueCodes": codes.split(",")}
                for key, codes in parse_qsl(urlsplit(self.path).query)
                if (match := re.fullmatch(r"valueCodes\[(.+)\]", key))
            ]
        )

    def do_POST(self):
        self._reply(json.loads(self.rfile.read(int(self.headers["Content-Length"])))["selection"])

    def _reply(self, selection):
        service, path = self.server.service, urlsplit(self.path).path
        service.methods.append(self.command)
        call = (self.path, json.dumps(selection))
        fault = service.faults.pop(0) if service.faults else None
        if fault == "hang up":
            return
        if isinstance(fault, int):
            status, document = problem(fault, "Fault")
        elif path == "/geoserver/stat/ows":
            status, document = service.boundaries(dict(parse_qsl(urlsplit(self.path).query)))
        elif service.clock() < service.kept_errors.get(call, -inf) + ERRORS_KEPT:
            status, document = no_table(path)
        else:
            status, document = service.answer(path, [] if fault == "default" else selection)
            if document.get("title") == "Non-existent table":
                service.kept_errors[call] = service.clock()
        service.log.append((path, status, len(document.get("value", ()))))
        body = b"<html>Log in</html>" if fault == "html" else json.dumps(document).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/json; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        if service.allows_pages:
            self.send_header("Access-Control-Allow-Origin", "*")
        if status == 429:
            self.send_header("Retry-After", "7")
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if fault == "cut" else body)

    def log_message(self, *_):
        pass


@contextmanager
def serve(last_year=2025, service=None, tls=None):
    """Gives the address of a service whose observations end in `last_year`, up to 2035."""
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.service = service or Service(database.tables(last_year))
        thread = threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True)
        thread.start()
        try:
            yield f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}/api/v2"
        finally:
            server.shutdown()
            thread.join()
