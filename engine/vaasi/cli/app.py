"""Putting the subcommands together."""

import io
import sys
import warnings
from collections.abc import Callable
from typing import Annotated

import typer

import vaasi
from vaasi.cli.adapt import adapt
from vaasi.cli.align import align
from vaasi.cli.convert import convert
from vaasi.cli.evaluate import evaluate
from vaasi.cli.export import export
from vaasi.cli.messages import complain, warn
from vaasi.cli.new_plugin import new_plugin
from vaasi.cli.plugins import plugins
from vaasi.cli.proof import proof
from vaasi.cli.read import read
from vaasi.cli.train import train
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
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: warn(message)
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_root)
    commands: dict[str, Callable[..., None]] = {
        "read": read,
        "convert": convert,
        "eval": evaluate,
        "plugins": plugins,
        "new-plugin": new_plugin,
        "train": train,
        "proof": proof,
        "export": export,
        "align": align,
        "adapt": adapt,
    }
    if len(sys.argv) < 2 or sys.argv[1] not in commands:
        host = Host()
        for warning in host.warnings:
            warn(warning)
        for offered in host.providers("command"):
            commands.setdefault(offered.name, offered.run)
    for name, command in commands.items():
        app.command(name)(command)
    try:
        app(prog_name="vaasi")
    except vaasi.VaasiError as error:
        complain(error)
        sys.exit(error.exit_status)
