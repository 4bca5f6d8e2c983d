"""Putting the subcommands together."""

import io
import sys
import warnings
from typing import Annotated

import typer

import vaasi
from vaasi.cli.evaluate import evaluate
from vaasi.cli.messages import complain, warn
from vaasi.cli.plugins import plugins
from vaasi.cli.read import read
from vaasi.host import Host


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"vaasi {vaasi.__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Read scans of print into Unicode text and hOCR."""


def run() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    warnings.showwarning = lambda message, *_, **__: warn(message)
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_root)
    offered = {command.name: command.run for command in Host().providers("command")}
    for name, command in (offered | {"read": read, "eval": evaluate, "plugins": plugins}).items():
        app.command(name)(command)
    try:
        app(prog_name="vaasi")
    except vaasi.VaasiError as error:
        complain(error)
        sys.exit(error.exit_status)
