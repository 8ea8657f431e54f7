"""Calls to a PxWeb service: paced to its limit, and tried again where that can help."""

import json
import os
import re
from collections import deque
from contextlib import suppress
from http import HTTPStatus
from time import monotonic, sleep
from typing import Any
from uuid import uuid4

from scbproj.importing.service.transport import Blocked, NoReply, Reply, Transport
from scbproj.problems import InputError, error

SCB = "https://statistikdatabasen.scb.se/api/v2"
LONGEST_ADDRESS = 2000
"""SCB answers a GET of more than about 2,100 characters with 404."""
_PAUSES = (1, 2, 5, 10)
"""Seconds before each new try, unless the service asks for another wait."""
_PAUSES_IF_MISSING = (0.2,) * 8
"""Some of SCB's servers deny that a table exists. The next call may reach another at once."""
_LONGEST_PAUSE = 60
_PASSING = (429, 500, 502, 503, 504)
_FILTERED = (200, 401, 403)
"""With one of these statuses, a web page in place of JSON is likely a web filter's."""


def service_address() -> str:
    address = os.environ.get("SCBPROJ_SCB_URL", SCB).strip()
    if not re.fullmatch(r"https?://[!-~]+", address):
        raise InputError([error("service.address", found=address)])
    return address.rstrip("/")


class Unreachable(Exception):
    """No try got an answer. The text is the last reason, and `code` names the message."""

    def __init__(self, reason: str, code: str = "service.down") -> None:
        super().__init__(reason)
        self.code = code


class Refused(Exception):
    """The service answered, but not with what was asked for."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(f"{reply.status} {_reason(reply)}".strip())
        self.is_missing = _is_missing(reply)
        self.is_filtered = reply.status in _FILTERED and reply.body.lstrip().startswith(b"<")


class Caller:
    def __init__(self, address: str, transport: Transport | None = None) -> None:
        if transport is None:
            # A browser has neither sockets nor ssl, so these are imported only when needed.
            from scbproj.importing.service.urllib_transport import UrllibTransport

            transport = UrllibTransport()
        self.address, self.transport = address, transport
        self._working_methods: set[str] = set()
        self.pace(0, 0)

    def pace(self, calls: int, seconds: float) -> None:
        """From now on, make at most this many calls in this many seconds. 0 is no limit."""
        self._window = min(seconds, _LONGEST_PAUSE)
        self._answered = deque([monotonic()], maxlen=max(calls, 0))

    def call(self, path: str, body: object = None) -> Any:
        """The JSON answer to a GET, or to a POST of `body`."""
        method, content = ("GET", None) if body is None else ("POST", json.dumps(body).encode())
        pauses, pauses_if_missing = list(_PAUSES), list(_PAUSES_IF_MISSING)
        address = self.address + path
        while True:
            wait = None
            try:
                reply = self._once(method, address, content)
            except NoReply as failure:
                is_blocked = isinstance(failure, Blocked) and method not in self._working_methods
                if is_blocked or not pauses:
                    raise _unreachable(failure) from None
                pause = float(pauses.pop(0))
            else:
                if _is_missing(reply) and pauses_if_missing:
                    pause = pauses_if_missing.pop()
                elif reply.status not in _PASSING:
                    return _document(reply)
                elif not pauses:
                    raise Unreachable(str(Refused(reply)))
                else:
                    pause, wait = pauses.pop(0), reply.retry_after
            sleep(pause if wait is None else min(wait, _LONGEST_PAUSE))
            # The service caches its error replies by address, so each try gets a new one.
            address = f"{self.address}{path}{'&' if '?' in path else '?'}try={uuid4().hex[:8]}"

    def _once(self, method: str, address: str, body: bytes | None) -> Reply:
        if self._answered and len(self._answered) == self._answered.maxlen:
            sleep(max(self._answered[0] + self._window - monotonic(), 0))
        try:
            reply = self.transport(method, address, body)
        finally:
            self._answered.append(monotonic())
        self._working_methods.add(method)
        return reply


def _is_missing(reply: Reply) -> bool:
    """Whether the reply is "Non-existent table": a 404 for metadata, and a 400 for data."""
    if reply.status == HTTPStatus.BAD_REQUEST:
        return "non-existent table" in _reason(reply).lower()
    return reply.status == HTTPStatus.NOT_FOUND


def _unreachable(failure: NoReply) -> Unreachable:
    if isinstance(failure, Blocked):
        return Unreachable(str(failure) or failure.obstacle, f"service.blocked_{failure.obstacle}")
    return Unreachable(str(failure))


def _document(reply: Reply) -> Any:
    if reply.status == HTTPStatus.OK:
        with suppress(ValueError, RecursionError):
            return json.loads(reply.body)
    raise Refused(reply)


def _reason(reply: Reply) -> str:
    """The specification's `Problem` has a title, and perhaps a detail."""
    with suppress(ValueError, AttributeError, TypeError, RecursionError):
        problem = json.loads(reply.body)
        return ": ".join(filter(None, [problem.get("title"), problem.get("detail")]))[:200]
    return "not JSON" if reply.status == HTTPStatus.OK else ""
