"""`vaasi export`: write a proofreading project with its corrections."""

from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Annotated

import typer

from vaasi.batch.inputs import Input
from vaasi.batch.output.outputs import Destination, protect_inputs
from vaasi.batch.output.overwriting import OverwritePolicy, replaceable
from vaasi.batch.output.writing import OutputWriter
from vaasi.batch.reporting import Reporter
from vaasi.cli import options as shared
from vaasi.cli.messages import print_error, print_status
from vaasi.cli.stdout import claim_stdout, refuse_binary_on_terminal
from vaasi.errors import InputError, UsageError
from vaasi.formats.line_pairs import write_line_pair
from vaasi.pipeline.reader import Reader
from vaasi.proof.editing.rereading import load_or_read
from vaasi.proof.exporting import LINES, exported_pages
from vaasi.proof.left_out import FLOWED
from vaasi.proof.storage.project import Project


def export(
    folder: Annotated[Path, typer.Argument(help="A project of `vaasi proof`.", metavar="DIR")],
    output: shared.Output = None,
    formats: Annotated[
        str | None,
        typer.Option(
            "-f",
            "--format",
            metavar="FORMATS",
            help="Write these formats, or `lines` for the accepted lines with .gt.txt.",
        ),
    ] = None,
    list_left_out: shared.ListLeftOut = False,
    overwrite: shared.Overwrite = False,
    numerals: shared.NumeralsOption = "european",
    languages: shared.Languages = None,
    models: shared.Models = None,
    plugins: shared.PluginFiles = None,
    jobs: shared.Jobs = None,
) -> None:
    """Write a proofreading project with its corrections in.

    Examples:
        vaasi export book/ -o book.pdf
        vaasi export book/ -f lines -o lines/
    """
    stdout, reporter, project = claim_stdout(), Reporter(print_error), Project(folder)
    if formats == LINES:
        if output in (None, "-"):
            raise UsageError("-f lines needs -o with a folder")
        count = 0
        for stem, pair in project.accepted_lines():
            write_line_pair(Path(str(output)), stem, pair)
            count += 1
        if not count:
            raise InputError(f"{folder}: no line has been accepted yet")
        print_status(f"wrote {count} lines to {output}")
        return
    chosen = models or project.adapted_models()
    reader = Reader(
        numerals=numerals, languages=languages, models=chosen, plugins=plugins or [], jobs=jobs
    )
    destination = Destination(output, formats, reader.host)
    refuse_binary_on_terminal(stdout, destination)
    policy = OverwritePolicy(replaceable(overwrite, no_clobber=False), destination.path)
    (task,) = destination.plan([Input(str(folder), Path(folder.resolve().name + ".project"))])
    protect_inputs(
        [*project.files(), *(entry.name for entry in project.entries + project.removed)], task.files
    )
    state_of = cache(partial(load_or_read, project, reader=reader))
    fail = cache(reporter.fail)  # once, however many formats meet the fault
    writer = OutputWriter(reader, stdout, reporter, policy, list_left_out=list_left_out)
    for is_flowed in sorted({name in FLOWED for name in task.outputs}):
        outputs = {n: path for n, path in task.outputs.items() if (n in FLOWED) == is_flowed}
        pages = exported_pages(project, project.entries, reader, state_of, fail, is_flowed)
        writer.write(replace(task, outputs=outputs), list(pages).copy)
    raise typer.Exit(reporter.failed)
