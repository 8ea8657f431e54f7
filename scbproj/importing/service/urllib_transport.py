"""Calls by urllib, with the system's proxy settings and the system's trust in certificates."""

import os
import re
import ssl
import urllib.request
from http import HTTPStatus
from http.client import HTTPException, InvalidURL
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit

import truststore

from scbproj.formats import limits
from scbproj.importing.service.transport import Blocked, NoReply, Reply
from scbproj.problems import InputError, error
from scbproj.version import __version__

FIRST_TIMEOUT = 10
"""Seconds to wait for the first reply, which is small. A firewall often just keeps silent."""
TIMEOUT = 60
_HEADERS = {"Accept": "application/json", "User-Agent": f"scbproj/{__version__}"}
_PROXY_STATUS = re.compile(r"Tunnel connection failed: (\d{3})")
"""How http.client tells that a proxy did not connect us."""


class UrllibTransport:
    def __init__(self) -> None:
        self._opener = urllib.request.build_opener(
            urllib.request.HTTPSHandler(context=_system_trust())
        )
        self._has_reply = False

    def __call__(self, method: str, address: str, body: bytes | None) -> Reply:
        headers = _HEADERS | ({"Content-Type": "application/json"} if body else {})
        try:
            reply = self._send(urllib.request.Request(address, body, headers, method=method))
        except (OSError, HTTPException, ValueError) as failure:
            raise self._explained(failure, _proxy_for(address)) from None
        if reply.status == HTTPStatus.PROXY_AUTHENTICATION_REQUIRED:
            raise Blocked(_proxy_for(address) or str(reply.status), "proxy_login")
        self._has_reply = True
        return reply

    def _send(self, request: urllib.request.Request) -> Reply:
        timeout = TIMEOUT if self._has_reply else FIRST_TIMEOUT
        try:
            answer = self._opener.open(request, timeout=timeout)
        except HTTPError as refusal:
            answer = refusal
        with answer:
            body = answer.read(limits.FILE_BYTES)
            if getattr(answer, "length", None):
                raise HTTPException("the answer was cut short")
            wait = answer.headers.get("Retry-After", "")
            return Reply(answer.status, body, int(wait) if wait.isdecimal() else None)

    def _explained(self, failure: Exception, proxy: str) -> NoReply:
        """urllib wraps what fails while it connects in a `URLError`, and nothing after that."""
        cause = failure.reason if isinstance(failure, URLError) else failure
        if isinstance(cause, ssl.SSLCertVerificationError):
            return Blocked(getattr(cause, "verify_message", str(cause)).rstrip("."), "certificate")
        if proxy and isinstance(cause, ValueError | InvalidURL):
            return Blocked(proxy, "proxy")  # their texts may hold the proxy's password
        reason = getattr(cause, "strerror", None) or str(cause)
        if refused := _PROXY_STATUS.match(reason):
            if int(refused[1]) == HTTPStatus.PROXY_AUTHENTICATION_REQUIRED:
                return Blocked(proxy, "proxy_login")
            reason = reason.partition(": ")[2]
        is_silent = isinstance(cause, TimeoutError) and not self._has_reply
        if not (isinstance(failure, URLError) or is_silent):
            return NoReply(reason)
        return Blocked(f"{proxy}: {reason}", "proxy") if proxy else Blocked(reason, "connection")


def _system_trust() -> ssl.SSLContext:
    """Certificates are checked as the system's own programs check them.

    Python's own check, from 3.13, rejects the roots of many offices' inspecting proxies.
    """
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    if path := os.environ.get("SSL_CERT_FILE"):
        try:
            context.load_verify_locations(path)
        except OSError:
            raise InputError([error("service.certificate_file", path=path)]) from None
    return context


def _proxy_for(address: str) -> str:
    """The proxy that the address is reached by, without any name and password. Empty if none."""
    parts = urlsplit(address)
    proxy = urllib.request.getproxies().get(parts.scheme, "")
    if not proxy or urllib.request.proxy_bypass(parts.netloc):
        return ""
    return proxy.rpartition("@")[2].rpartition("//")[2].rstrip("/")
