"""Build the Typer application from the built-in commands and those of plugins."""

from collections.abc import Callable
from importlib import import_module
from typing import Annotated

import typer

import vaasi
from vaasi.cli.help import Command, Group
from vaasi.cli.messages import warn
from vaasi.host.commands import BUILT_IN, name_clashes, offered_commands
from vaasi.host.registry import Host

WARN_BY_THEMSELVES = ("read", "plugins")  # of name clashes, once they have loaded the plugins


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"vaasi {vaasi.__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Read scans of print into Unicode text, hOCR, searchable PDF and other formats.

    Examples:
        vaasi read page.png
        vaasi read scans/ -o out/ -f txt,pdf --resume
        vaasi read --help
    """


def _commands(wanted: str) -> dict[str, Callable[..., None]]:
    """Load the wanted command alone if it is built in, as the others would slow its start."""
    commands = {
        name: getattr(import_module(f"vaasi.cli.{function}"), function)
        for name, function in BUILT_IN.items()
        if name == wanted or wanted not in BUILT_IN
    }
    if wanted not in BUILT_IN:
        host = Host()
        commands |= {name: offer.provider.run for name, offer, _ in offered_commands(host)}
        for warning in host.warnings + name_clashes(host, wanted if wanted in commands else None):
            warn(warning)
    elif wanted not in WARN_BY_THEMSELVES:
        for warning in name_clashes(Host(), wanted):
            warn(warning)
    return commands


def make_app(wanted: str) -> typer.Typer:
    """Return the application. `wanted` is the first word of the command line."""
    app = typer.Typer(
        cls=Group,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_root)
    for name, command in _commands(wanted).items():
        app.command(name, cls=Command)(command)
    return app
