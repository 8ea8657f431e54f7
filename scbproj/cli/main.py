"""The command line. Only the command that is called is imported, so that help is quick."""

import argparse
import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from scbproj.cli.system import expanded, stops_as_interrupts
from scbproj.version import __version__

COMMANDS = {
    "run": "project a workbook of assumptions",
    "check": "list a workbook's problems",
    "watch": "run each workbook that is saved in a folder",
    "template": "write an empty workbook to fill in",
    "example": "write a filled workbook that runs as it is",
    "import": "gather a statistics office's tables into a history workbook",
    "estimate": "make assumptions from a history",
    "start": "make a municipality's or county's first workbook from its code",
    "compare": "show how and why two projections differ",
    "backtest": "test the method on a history's own last years",
    "followup": "compare an earlier projection with what happened",
    "rollover": "carry a workbook over to the next year's round",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Exit 0 when done, 1 for bad input or an output that cannot be written, 2 for a wrong call."""
    # Our products are small, and OpenBLAS's threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A command makes many objects and little garbage, so it is collected seldom, and not at exit.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    words = _command_first(expanded(sys.argv[1:] if argv is None else argv))
    try:
        return _call(build_parser(words[:1]).parse_args(words))
    except KeyboardInterrupt:  # while the command was being imported
        return 1
    except SystemExit as stop:
        return int(stop.code or 0)


def build_parser(commands: Sequence[str]) -> argparse.ArgumentParser:
    """A parser that lists every command, and knows the arguments of those given."""
    parser = argparse.ArgumentParser(
        prog="scbproj",
        description="Population projections from an Excel workbook, by Statistics Sweden's model.",
        epilog="'scbproj FILE ...' runs the files. 'scbproj COMMAND --help' tells more.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"scbproj {__version__}")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = subparsers.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in commands:
            module = import_module(f"scbproj.cli.subcommands.{name}_command")
            module.configure(command)
            command.add_argument(
                "--lang",
                choices=("sv", "en"),
                help="language of sheets and messages (default: the input's, or Swedish)",
            )
            command.set_defaults(main=module.main, wrong_call=command.error)
    return parser


def _command_first(words: list[str]) -> list[str]:
    """Let `--lang` stand before the command, and take files with no command for `run`."""
    if words and words[0].startswith("--lang"):
        taken = 1 if "=" in words[0] else 2
        words = words[taken:] + words[:taken]
    if words and words[0] not in COMMANDS and not words[0].startswith("-"):
        first = Path(words[0])
        if first.suffix or first.name != words[0] or first.is_file():
            return ["run", *words]
    return words


def _call(arguments: argparse.Namespace) -> int:
    from scbproj.cli.console import Console
    from scbproj.problems import InputError

    console = Console(arguments.lang)
    try:
        with stops_as_interrupts():
            return arguments.main(arguments, console) or 0
    except InputError as refused:
        console.refusal(refused)
    except KeyboardInterrupt:
        console.complain("cli.interrupted")
    except MemoryError:
        console.complain("cli.no_memory")
    return 1
