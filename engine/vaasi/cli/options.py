"""The options that several commands share."""

from typing import Annotated

import typer

from vaasi.errors import UsageError
from vaasi.options import Numerals
from vaasi.stages import Layout

Output = Annotated[
    str | None,
    typer.Option("-o", "--output", help="File, or folder/, to write. Default: standard output."),
]
Formats = Annotated[
    str | None,
    typer.Option(
        "-f", "--format", help="Formats to write, such as txt,pdf. Default: by -o, or txt."
    ),
]
Languages = Annotated[
    str | None,
    typer.Option(
        "-l", "--languages", help="Languages to read, such as tam+eng. Default: all installed."
    ),
]
LayoutOption = Annotated[Layout, typer.Option("--layout", help="What each image holds.")]
NumeralsOption = Annotated[
    Numerals, typer.Option("--numerals", help="Turn numerals into European digits, or keep them.")
]
Jobs = Annotated[
    int | None,
    typer.Option("-j", "--jobs", min=1, help="Threads to use in all. Default: one per core."),
]

STAGES = "Stages and plugins"
EngineName = Annotated[
    str | None, typer.Option("--engine", help="The method of recognition.", rich_help_panel=STAGES)
]
Models = Annotated[
    list[str] | None,
    typer.Option(
        "--model", help="A trained model to use in place of its language's.", rich_help_panel=STAGES
    ),
]
ProviderName = Annotated[
    str | None,
    typer.Option(help="Provider for this stage, from `vaasi plugins`.", rich_help_panel=STAGES),
]
PluginFiles = Annotated[
    list[str] | None,
    typer.Option(
        "--plugin", metavar="FILE.py", help="Load a plugin from a file.", rich_help_panel=STAGES
    ),
]
DisabledPlugins = Annotated[
    list[str] | None,
    typer.Option(
        "--disable-plugin", metavar="NAME", help="Leave a plugin out.", rich_help_panel=STAGES
    ),
]


def parse_settings(settings: list[str] | None) -> dict[str, str]:
    for setting in settings or []:
        if "=" not in setting:
            raise UsageError(f"--set takes NAME=VALUE, not {setting!r}")
    return dict(setting.split("=", 1) for setting in settings or [])
