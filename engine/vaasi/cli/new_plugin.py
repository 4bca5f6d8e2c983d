"""`vaasi new-plugin`: write the skeleton of a plugin for a new script."""

from pathlib import Path
from typing import Annotated

import typer

from vaasi.cli.messages import printable
from vaasi.errors import VaasiError
from vaasi.scaffold import write_project


def new_plugin(
    name: Annotated[
        Path, typer.Argument(metavar="DIR", help="The folder to make, such as vaasi-telugu.")
    ],
    script: Annotated[
        str,
        typer.Option(metavar="CODE", help="Name the script by its ISO 15924 code, such as Telu."),
    ],
    language: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Give the language this name for -l, such as tel."),
    ] = None,
) -> None:
    """Start a plugin for a new script.

    Examples:
        vaasi new-plugin vaasi-telugu --script Telu --language tel
    """
    try:
        write_project(name, script, language)
    except OSError as error:
        raise VaasiError(f"{name}: {error.strerror}") from error
    print(printable(f"Wrote {name}. Its README.md has the next steps."))
