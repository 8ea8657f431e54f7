"""What users' scripts and workbooks rely on. Lines are added to `interface.txt`, never changed."""

import argparse
import dataclasses
import inspect
from pathlib import Path

import scbproj
from scbproj.cli.main import COMMANDS, build_parser
from scbproj.estimation.sheets import setting_layout
from scbproj.model.optional_sheets import OptionalSheets
from scbproj.storage.all_sheets import SHEETS
from scbproj.workbook import fixed_layout
from scbproj.workbook.forms import Form

PINNED = Path(__file__).with_name("interface.txt")


def command_line():
    actions = build_parser(COMMANDS)._actions
    commands = next(a for a in actions if isinstance(a, argparse._SubParsersAction)).choices
    yield from (f"flag {flag}" for action in actions for flag in action.option_strings)
    for name, parser in commands.items():
        for action in parser._actions:
            required = " (required)" if action.required and action.nargs != "*" else ""
            for flag in action.option_strings or [action.metavar]:
                yield f"command {name} {flag}{required}"
                yield from (f"command {name} {flag} {choice}" for choice in action.choices or ())


def python_names():
    for name in scbproj.__all__:
        thing = getattr(scbproj, name)
        yield f"python {name}"
        if inspect.isfunction(thing):
            for position, given in enumerate(inspect.signature(thing).parameters.values()):
                place = "keyword" if given.kind == given.KEYWORD_ONLY else position
                yield f"python {name}({given.replace(annotation=given.empty)}) {place}"
    for field in dataclasses.fields(scbproj.Assumptions)[len(dataclasses.fields(OptionalSheets)) :]:
        yield f"python Assumptions.{field.name}"
    yield from (f"python Projection.{name}" for name in vars(scbproj.Projection) if name[0] != "_")


def layout():
    def both(name):
        return f"{name.sv} / {name.en}"

    def columns(where, fields):
        for field in fields:
            yield f"{where}: {both(field.name)}{' (required)' if field.required else ''}"
            yield from (f"{where}: {field.name.sv} = {both(n)}" for n in field.choices.values())

    for sheet in SHEETS:
        yield f"sheet {both(sheet.name)}"
        yield from columns(
            f"sheet {sheet.name.sv}", sheet.fields if isinstance(sheet, Form) else ()
        )
    yield from columns("setting", fixed_layout.SETTINGS)
    yield from columns("estimation setting", setting_layout.SETTINGS)


def offered():
    return {*command_line(), *python_names(), *layout()}


def pinned():
    return set(PINNED.read_text("utf-8").splitlines())


def test_nothing_that_was_offered_is_gone():
    assert sorted(pinned() - offered()) == []


def test_nothing_is_offered_by_accident():
    assert sorted(offered() - pinned()) == []
