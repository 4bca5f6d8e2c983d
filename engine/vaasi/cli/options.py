"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from vaasi.errors import UsageError
from vaasi.options import ExistingText, Numerals
from vaasi.stages import Layout

Output = Annotated[
    str | None,
    typer.Option(
        "-o",
        "--output",
        metavar="PATH",
        help="Write this file, or a file for each input in this folder/. Default: standard output.",
    ),
]
Formats = Annotated[
    str | None,
    typer.Option(
        "-f",
        "--format",
        metavar="FORMATS",
        help="Write these formats, such as txt,pdf. Default: by the suffix of -o, or txt.",
    ),
]
Overwrite = Annotated[
    bool,
    typer.Option("--overwrite", help="Replace any file in an output's place, but never an input."),
]
NoClobber = Annotated[bool, typer.Option("--no-clobber", help="Replace no file that exists.")]
ListLeftOut = Annotated[
    bool,
    typer.Option(
        "--list-left-out",
        help="Name the running heads and page numbers that txt-flowed, docx and md leave out.",
    ),
]
Languages = Annotated[
    str | None,
    typer.Option(
        "-l",
        "--languages",
        metavar="LANGUAGES",
        help="Read these languages, such as tam+eng, ta,en or tamil. Default: all installed.",
    ),
]
LayoutOption = Annotated[Layout, typer.Option("--layout", help="Say what each image holds.")]
NumeralsOption = Annotated[
    Numerals, typer.Option("--numerals", help="Turn numerals into European digits, or keep them.")
]
Pages = Annotated[
    str | None,
    typer.Option(metavar="RANGES", help="Read these pages of each file, such as 1-5,9,20-."),
]
Jobs = Annotated[
    int | None,
    typer.Option(
        "-j",
        "--jobs",
        min=1,
        metavar="N",
        help="Use this many threads in all. Default: one for each usable core.",
    ),
]
ExistingTextOption = Annotated[
    ExistingText,
    typer.Option(
        "--existing-text",
        help="Keep or replace the text that a PDF has, when writing it as PDF; "
        "auto replaces what disagrees with the page.",
    ),
]
PasswordFile = Annotated[
    Path | None,
    typer.Option(
        "--password-file",
        metavar="FILE",
        help="Try each line of this file on PDFs that have a password, as well as "
        "VAASI_PDF_PASSWORD. On a terminal, vaasi asks.",
    ),
]

STAGES = "Stages and plugins"
EngineName = Annotated[
    str | None,
    typer.Option(
        "--engine",
        metavar="NAME",
        help="Recognize with this method, such as svm. Default: line.",
        rich_help_panel=STAGES,
    ),
]
Models = Annotated[
    list[str] | None,
    typer.Option(
        "--model",
        metavar="FILE",
        help="Use a trained model in place of its language's own.",
        rich_help_panel=STAGES,
    ),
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
