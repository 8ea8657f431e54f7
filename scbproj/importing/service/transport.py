"""How a call reaches the service. A browser has another way than urllib's."""

from collections.abc import Callable

Transport = Callable[[str, bytes | None], bytes]
"""Takes an address, and the JSON body of a POST or `None` for a GET. Gives the answer's body."""
