"""The options that `read` and `eval` share."""

from typing import Annotated

import cv2
import typer

from vaasi.engine import Numerals
from vaasi.stages import Layout

Languages = Annotated[
    str | None,
    typer.Option("-l", "--languages", help="Such as tam+eng. Default: every installed script."),
]
LayoutOption = Annotated[Layout, typer.Option("--layout", help="What each image holds.")]
NumeralsOption = Annotated[
    Numerals, typer.Option("--numerals", help="Turn numerals into European digits, or keep them.")
]
EngineName = Annotated[str | None, typer.Option("--engine", help="The method of recognition.")]
Jobs = Annotated[
    int | None, typer.Option("-j", "--jobs", min=1, help="Threads in all. Default: one per core.")
]
ProviderName = Annotated[
    str | None, typer.Option(help="A name from `vaasi plugins`.", rich_help_panel="Stages")
]


def limit_threads(jobs: int | None) -> None:
    """Limit OpenCV's threads, which belong to the process and so are not the API's to set."""
    if jobs is not None:
        cv2.setNumThreads(jobs)
