"""`vaasi plugins`: list the providers, or check a plugin."""

from typing import Annotated

import typer

from vaasi.cli import options as shared
from vaasi.cli.messages import print_error, printable, warn
from vaasi.host.commands import name_clashes, offered_commands
from vaasi.host.registry import Host, Offer
from vaasi.host.validation import REQUIRED_MEMBERS


def plugins(
    check: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Check that a plugin, or a .py file, keeps the contract."
        ),
    ] = None,
    files: shared.PluginFiles = None,
    disabled: shared.DisabledPlugins = None,
) -> None:
    """List the installed providers, their scripts and where each came from.

    Examples:
        vaasi plugins
        vaasi plugins --check my_writer.py
    """
    if check is None:
        _list(Host(files or [], disabled or []))
        return
    from vaasi.testing import check_plugin

    faults = check_plugin(check)
    for fault in faults:
        print_error(f"{check}: {fault}")
    if faults:
        raise typer.Exit(1)
    print(printable(f"{check} keeps the contract"))


def _list(host: Host) -> None:
    for warning in host.warnings + name_clashes(host):
        warn(warning)
    offers = sorted(host.offers, key=lambda offer: [*REQUIRED_MEMBERS].index(offer.kind))
    names = {id(offer): name for name, offer, _ in offered_commands(host)}
    rows = [("KIND", "NAME", "DETAILS", "PLUGIN", "FROM")]
    rows += [
        (
            o.kind.replace("_", " "),
            names.get(id(o), o.provider.name),
            _details(o),
            o.plugin.name,
            o.plugin.origin,
        )
        for o in offers
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(printable("  ".join(map(str.ljust, row, widths)).rstrip()))


def _details(offer: Offer) -> str:
    match offer.kind:
        case "recognizer":
            return f"script {offer.provider.script}, engine {offer.provider.engine}"
        case "script_identifier":
            return f"scripts {' '.join(offer.provider.scripts)}"
        case "text_filter":
            return f"option {offer.provider.option}"
        case "writer":
            return f"suffix {offer.provider.suffix}"
    return ""
