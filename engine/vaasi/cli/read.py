"""`vaasi read`."""

import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Annotated

import typer

from vaasi.cli import options
from vaasi.cli.messages import complain, warn
from vaasi.cli.outputs import Task, plan_outputs, replacing
from vaasi.engine import Engine
from vaasi.errors import InputError, PluginError, UsageError, VaasiError
from vaasi.page import Page


def read(
    inputs: Annotated[list[str], typer.Argument(help="Image files.", metavar="INPUT...")],
    output: Annotated[
        str | None,
        typer.Option("-o", "--output", help="One file, or a folder/. Default: standard output."),
    ] = None,
    formats: Annotated[
        str | None,
        typer.Option("-f", "--format", help="Such as txt,hocr. Default: by the suffix, or txt."),
    ] = None,
    languages: options.Languages = None,
    layout: options.LayoutOption = "page",
    numerals: options.NumeralsOption = "european",
    engine: options.EngineName = None,
    jobs: options.Jobs = None,
    debug_dir: Annotated[Path | None, typer.Option(help="Draw what was found here.")] = None,
    binarizer: options.ProviderName = None,
    deskewer: options.ProviderName = None,
    segmenter: options.ProviderName = None,
    script_identifier: options.ProviderName = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="NAME=VALUE", help="A text filter's option.", rich_help_panel="Stages"
        ),
    ] = None,
) -> None:
    """Read images into text or hOCR."""
    options.limit_threads(jobs)
    reader = Engine(
        languages=languages,
        layout=layout,
        numerals=numerals,
        engine=engine,
        jobs=jobs,
        debug_dir=debug_dir,
        binarizer=binarizer,
        deskewer=deskewer,
        segmenter=segmenter,
        script_identifier=script_identifier,
        settings=dict(map(_parse_setting, settings or [])),
    )
    run = _Run(reader)
    for task in plan_outputs(inputs, output, formats, reader._host):
        run.carry_out(task)
    raise typer.Exit(1 if run.failed else 0)


def _parse_setting(setting: str) -> tuple[str, str]:
    name, equals, value = setting.partition("=")
    if not equals:
        raise UsageError(f"--set takes NAME=VALUE, not {setting!r}")
    return name, value


class _Run:
    """Reads and writes, reporting each failure and going on."""

    def __init__(self, engine: Engine) -> None:
        self.engine, self.failed = engine, False

    def carry_out(self, task: Task) -> None:
        stream = self._pages(task.inputs)
        if (first := next(stream, None)) is None:
            return  # an earlier result is worth more than an empty one
        pages: Iterable[Page] = chain([first], stream)
        if len(task.outputs) > 1:
            pages = list(pages)
        for format_name, path in task.outputs.items():
            try:
                self._write(pages, format_name, path)
            except BrokenPipeError:
                raise
            except OSError as error:
                self._fail(VaasiError(f"{path or 'standard output'}: {error.strerror}"))
            except PluginError as error:
                self._fail(error)

    def _write(self, pages: Iterable[Page], format_name: str, path: Path | None) -> None:
        if path is None:
            self.engine.write(pages, sys.stdout.buffer, format_name)
            sys.stdout.buffer.flush()
        else:
            with replacing(path) as file:
                self.engine.write(pages, file, format_name)

    def _pages(self, inputs: Iterable[str]) -> Iterator[Page]:
        for name in inputs:
            try:
                for page in self.engine.pages(name):
                    for warning in page.warnings:
                        warn(f"{name}, page {page.number}: {warning}")
                    yield page
            except (InputError, PluginError) as error:
                self._fail(error)

    def _fail(self, error: VaasiError) -> None:
        complain(error)
        self.failed = True
