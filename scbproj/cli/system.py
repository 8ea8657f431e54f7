"""Where operating systems differ in how they start and stop a command."""

import glob
import os
import signal
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

# A service manager's stop, a closed terminal, and Windows' Ctrl-Break.
_STOPS = ("SIGTERM", "SIGHUP", "SIGBREAK")


def expanded(words: Sequence[str], is_windows: bool = os.name == "nt") -> list[str]:
    """The arguments with `*.xlsx` replaced by the files' names, which `cmd` leaves to us."""

    def matches(word: str) -> list[str]:
        if not (is_windows and {"*", "?"} & set(word)):
            return []
        found = glob.glob(word.replace("[", "[[]"))  # noqa: PTH207 (the pattern may be absolute)
        return sorted(name for name in found if not Path(name).name.startswith("~$"))

    return [name for word in words for name in matches(word) or [word]]


@contextmanager
def stops_as_interrupts() -> Iterator[None]:
    """Lets every request to stop tidy up as Ctrl-C does. One that `nohup` ignores stays ignored."""
    with ExitStack() as undo:
        for stop in (getattr(signal, name) for name in _STOPS if hasattr(signal, name)):
            if signal.getsignal(stop) == signal.SIG_DFL:
                signal.signal(stop, signal.default_int_handler)
                undo.callback(signal.signal, stop, signal.SIG_DFL)
        yield
