"""Calls to a PxWeb service: paced to its limit, and tried again where that can help.

urllib is used since it follows the proxy settings and certificates of an office's Windows.
"""

import json
import os
import re
import urllib.request
from collections import deque
from contextlib import suppress
from http import HTTPStatus
from http.client import HTTPException
from time import monotonic, sleep
from typing import Any
from urllib.error import HTTPError

from scbproj.formats import limits
from scbproj.importing.service.transport import Transport
from scbproj.problems import InputError, error
from scbproj.version import __version__

SCB = "https://statistikdatabasen.scb.se/api/v2"
_PAUSES = (1, 2, 5, 10)
"""Seconds before each new try, unless the service asks for another wait."""
_LONGEST_PAUSE = 60
_TIMEOUT = 60
_PASSING = (429, 500, 502, 503, 504)
_HEADERS = {
    "Accept": "application/json",
    "Content-Type": "application/json",
    "User-Agent": f"scbproj/{__version__}",
}


def service_address() -> str:
    address = os.environ.get("SCBPROJ_SCB_URL", SCB).strip()
    if not re.fullmatch(r"https?://[!-~]+", address):
        raise InputError([error("service.address", found=address)])
    return address.rstrip("/")


class Unreachable(Exception):
    """No try got an answer. The text is the last reason."""


class Refused(Exception):
    """The service answered, but not with what was asked for."""

    def __init__(self, status: int, reason: str) -> None:
        super().__init__(f"{status} {reason}".strip())
        self.status = status


class Caller:
    def __init__(self, address: str, transport: Transport | None = None) -> None:
        self.address, self._transport = address, transport or by_urllib
        self.pace(0, 0)

    def pace(self, calls: int, seconds: float) -> None:
        """From now on, make at most this many calls in this many seconds. 0 is no limit."""
        self._window = min(seconds, _LONGEST_PAUSE)
        self._answered = deque([monotonic()], maxlen=max(calls, 0))

    def call(self, path: str, body: object = None) -> Any:
        """The JSON answer to a GET, or to a POST of `body`."""
        content = None if body is None else json.dumps(body).encode()
        for pause in (*_PAUSES, None):
            try:
                return self._once(self.address + path, content)
            except HTTPError as failure:
                with failure:
                    refused = Refused(failure.code, _reason(failure))
                if failure.code not in _PASSING:
                    raise refused from None
                reason, asked = str(refused), failure.headers.get("Retry-After", "")
            except (OSError, HTTPException, UnicodeError) as failure:
                reason, asked = str(getattr(failure, "reason", failure)), ""
            if pause is not None:
                sleep(min(int(asked), _LONGEST_PAUSE) if asked.isdecimal() else pause)
        raise Unreachable(reason)

    def _once(self, address: str, body: bytes | None) -> Any:
        if self._answered and len(self._answered) == self._answered.maxlen:
            sleep(max(self._answered[0] + self._window - monotonic(), 0))
        try:
            content = self._transport(address, body)
        finally:
            self._answered.append(monotonic())
        try:
            return json.loads(content)
        except (ValueError, RecursionError):
            raise Refused(HTTPStatus.OK.value, "not JSON") from None


def by_urllib(address: str, body: bytes | None) -> bytes:
    request = urllib.request.Request(address, body, _HEADERS)
    with urllib.request.build_opener().open(request, timeout=_TIMEOUT) as answer:
        content: bytes = answer.read(limits.FILE_BYTES)
        if answer.length:
            raise HTTPException("the answer was cut short")
    return content


def _reason(failure: HTTPError) -> str:
    """The specification's `Problem` has a title, and perhaps a detail."""
    with suppress(OSError, HTTPException, ValueError, AttributeError, TypeError):
        problem = json.loads(failure.read(10_000))
        return ": ".join(filter(None, [problem.get("title"), problem.get("detail")]))[:200]
    return str(failure.reason)[:200]
