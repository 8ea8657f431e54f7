"""How a call reaches the service: by urllib, or by whatever a browser has.

    def by_browser(method: str, address: str, body: bytes | None) -> Reply:
        ...
        return Reply(status, content)  # or: raise Blocked()

A transport gives a `Reply` whatever its status, and raises only when there is none.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple


class Reply(NamedTuple):
    status: int
    body: bytes
    retry_after: int | None = None
    """Seconds that the service asks us to wait. A browser cannot read this."""


Transport = Callable[[str, str, bytes | None], Reply]
"""Takes `GET` or `POST`, the address, and a POST's body, which is sent as `application/json`."""

Obstacle = Literal["browser", "certificate", "connection", "proxy", "proxy_login"]
"""Each has its remedy in the catalogue, as `service.blocked_…`."""


class NoReply(Exception):
    """The call broke off, and another try may succeed. The text is the reason."""


class Blocked(NoReply):
    """Something between us and the service stops the call.

    It is tried again only if such a call has got through before.
    """

    def __init__(self, reason: str = "", obstacle: Obstacle = "browser") -> None:
        super().__init__(reason)
        self.obstacle = obstacle
