"""Calls to SCB through the browser, where urllib cannot connect."""

from collections.abc import Callable
from typing import Any

from scbproj.importing.service.transport import Transport

Http = Callable[[str, str, str | None], Any]
"""`web/src/worker/http.ts`: takes a method, an address and a body."""


def browser_transport(http: Http) -> Transport:
    def transport(address: str, body: bytes | None) -> bytes:
        reply = http("POST" if body else "GET", address, body.decode() if body else None)
        return bytes(reply.content.to_bytes())

    return transport
