"""`vaasi convert`: write stored results in other formats."""

from pathlib import Path
from typing import Annotated

import typer

from vaasi.batch.inputs import Input
from vaasi.batch.outputs import Destination, protect_inputs
from vaasi.batch.reporting import Reporter
from vaasi.batch.writing import write_outputs
from vaasi.cli import options as shared
from vaasi.cli.messages import print_error
from vaasi.cli.stdout import claim_stdout
from vaasi.errors import InputError
from vaasi.formats.results import load
from vaasi.page import Page
from vaasi.pipeline.reader import Reader


def convert(
    inputs: Annotated[
        list[str],
        typer.Argument(help="JSON or hOCR files, or folders of them.", metavar="INPUT..."),
    ],
    output: shared.Output = None,
    formats: shared.Formats = None,
    plugins: shared.PluginFiles = None,
    disabled_plugins: shared.DisabledPlugins = None,
) -> None:
    """Turn results into other formats without reading the scans again.

    Examples:
        vaasi convert book.json -o book.pdf
        vaasi convert results/ -o alto/ -f alto
    """
    stdout, reporter = claim_stdout(), Reporter(print_error)
    reader = Reader(plugins=plugins or [], disabled_plugins=disabled_plugins or [])
    tasks = Destination(output, formats, reader.host).plan(
        [Input(name, Path(Path(name).name)) for name in inputs]
    )
    protect_inputs(inputs, [path for task in tasks for path in task.files])
    for task in tasks:
        pages: list[Page] = []
        for source in task.inputs:
            try:
                pages += load(source.name).pages
            except InputError as error:
                reporter.fail(str(error))
        if pages:
            protect_inputs({page.source for page in pages if page.source}, task.files)
            write_outputs(task, pages.copy, reader, stdout, reporter.fail)
    raise typer.Exit(reporter.failed)
