"""`vaasi convert`: write stored results in other formats."""

import os
from functools import partial
from typing import Annotated

import typer

from vaasi.batch.output.outputs import Destination, protect_inputs
from vaasi.batch.output.overwriting import OverwritePolicy, replaceable
from vaasi.batch.output.writing import OutputWriter
from vaasi.batch.reporting import Reporter
from vaasi.batch.stored_results import find_results, with_scans
from vaasi.cli import options as shared
from vaasi.cli.messages import print_error
from vaasi.cli.passwords import ask_for_passwords, load_passwords
from vaasi.cli.stdout import claim_stdout, refuse_binary_on_terminal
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
    list_left_out: shared.ListLeftOut = False,
    overwrite: shared.Overwrite = False,
    no_clobber: shared.NoClobber = False,
    existing_text: shared.ExistingTextOption = "auto",
    password_file: shared.PasswordFile = None,
    plugins: shared.PluginFiles = None,
    disabled_plugins: shared.DisabledPlugins = None,
) -> None:
    """Turn results into other formats without reading the scans again.

    Examples:
        vaasi convert book.json -o book.pdf
        vaasi convert results/ -o alto/ -f alto
    """
    stdout, reporter = claim_stdout(), Reporter(print_error)
    reader = Reader(
        plugins=plugins or [], disabled_plugins=disabled_plugins or [], existing_text=existing_text
    )
    load_passwords(password_file)
    destination = Destination(output, formats, reader.host)
    refuse_binary_on_terminal(stdout, destination)
    policy = OverwritePolicy(replaceable(overwrite, no_clobber), destination.path)
    writer = OutputWriter(reader, stdout, reporter, policy, list_left_out=list_left_out)
    sources = find_results(inputs, destination, reporter)
    tasks = destination.plan(sources)
    protect_inputs([each.name for each in sources], [path for task in tasks for path in task.files])
    for task in tasks:
        pages: list[Page] = []
        unopened = []
        for source in task.inputs:
            try:
                pages += load(source.name).pages
            except InputError as error:
                reporter.fail(str(error))
                unopened.append(source)
        for page in pages:
            reporter.count_read(page.warnings)
        if pages:
            protect_inputs({page.source for page in pages if page.source}, task.files)
            if "pdf" in task.outputs:
                ask_for_passwords(dict.fromkeys(page.source for page in pages))
            writer.write(task, partial(with_scans, pages), unopened)
    if any(map(os.path.isdir, inputs)):
        reporter.summarize()
    raise typer.Exit(reporter.failed)
