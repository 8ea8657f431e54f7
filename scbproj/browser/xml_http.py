"""Calls to SCB through the browser's XMLHttpRequest, since urllib cannot connect there."""

from collections.abc import Callable
from typing import Any

from scbproj.importing.service.transport import Blocked, Reply, Transport

Http = Callable[[str, str, str | None], Any]
"""`web/src/worker/http.ts`: takes a method, an address and a body, and gives status and content."""


def browser_transport(http: Http) -> Transport:
    def transport(method: str, address: str, body: bytes | None) -> Reply:
        reply = http(method, address, body.decode() if body else None)
        if not reply.status:
            raise Blocked
        return Reply(reply.status, reply.content.to_bytes())

    return transport
