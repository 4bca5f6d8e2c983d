"""`vaasi align`: make training lines from scans and an e-text."""

from pathlib import Path
from typing import Annotated

import typer

from vaasi.aligning.etext import EText
from vaasi.aligning.scans import align_source
from vaasi.batch.discovery import find_scans, without_djvu_parts
from vaasi.batch.output.own_outputs import excluding
from vaasi.batch.reporting import Reporter
from vaasi.cli import options as shared
from vaasi.cli.messages import print_error, print_status, warn
from vaasi.errors import InputError, UsageError
from vaasi.pipeline.reader import Reader


def align(
    scans: Annotated[
        list[str], typer.Argument(help="Images, PDFs or folders.", metavar="SCANS...")
    ],
    text: Annotated[Path, typer.Argument(help="An e-text of the work: plain text or HTML.")],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="DIR", help="Write the lines to this folder.")
    ],
    pages: shared.Pages = None,
    languages: shared.Languages = None,
    layout: shared.LayoutOption = "page",
    jobs: shared.Jobs = None,
    models: shared.Models = None,
    plugins: shared.PluginFiles = None,
) -> None:
    """Make training lines from scans and an existing e-text of the same work.

    Examples:
        vaasi align book.pdf book.txt -o lines/
    """
    if output.exists() and not output.is_dir():
        raise UsageError(f"{output}: -o must be a folder")
    reader = Reader(
        languages=languages,
        layout=layout,
        jobs=jobs,
        models=models or [],
        plugins=plugins or [],
        emphasis=False,
    )
    etext, reporter, kept, total = EText(text), Reporter(print_error), 0, 0
    for source in without_djvu_parts(find_scans(scans, excluding([output], scans), reporter)):
        for label, aligned, count in align_source(
            source, pages, reader, etext, output, reporter.fail
        ):
            kept, total = kept + aligned, total + count
            if count and not aligned:
                warn(f"{label}: none of its {count} lines aligns with {text}")
    if not kept:
        raise InputError(f"{text}: no line of the scans aligns with it")
    print_status(f"kept {kept} of {total} lines ({kept / total:.0%}) in {output}")
    raise typer.Exit(reporter.failed)
