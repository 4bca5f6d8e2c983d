"""`vaasi proof`: serve a proofreading project to the browser."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from vaasi.batch.discovery import find_scans
from vaasi.batch.output.own_outputs import OWN_OUTPUT
from vaasi.batch.reporting import Reporter
from vaasi.cli import options as shared
from vaasi.cli.application import PROOF_MODULES, Port
from vaasi.cli.messages import print_error, print_status
from vaasi.cli.stdout import claim_stdout
from vaasi.errors import InputError, UsageError
from vaasi.options import Options
from vaasi.pipeline.reader import Reader
from vaasi.proof.storage.files import read_file
from vaasi.util.extras import require_extra


def proof(
    inputs: Annotated[
        list[str] | None, typer.Argument(help="Images, PDFs or folders to add.", metavar="INPUT...")
    ] = None,
    project: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Keep the corrections in this folder, and not with the documents of `vaasi app`.",
        ),
    ] = None,
    port: Port = 0,
    max_upload: Annotated[
        int,
        typer.Option(min=1, metavar="MEGABYTES", help="Refuse an upload that is larger than this."),
    ] = 200,
    languages: shared.Languages = None,
    layout: shared.LayoutOption = "page",
    numerals: shared.NumeralsOption = "european",
    engine: shared.EngineName = None,
    models: shared.Models = None,
    plugins: shared.PluginFiles = None,
    jobs: shared.Jobs = None,
) -> None:
    """Proofread in the browser. Each correction is saved at once.

    Examples:
        vaasi proof book.pdf
        vaasi proof book.pdf --project book/
    """
    require_extra("proof", *PROOF_MODULES)
    from vaasi.proof.session import ProofSession
    from vaasi.proof.web.server import locked_project, serve

    stdout = claim_stdout()
    options = Options(
        languages=languages,
        layout=layout,
        numerals=numerals,
        engine=engine,
        models=models or [],
        plugins=plugins or [],
        jobs=jobs,
    )
    reader = Reader(**options)  # a wrong option must not leave a new project behind

    def announce(address: str) -> None:
        print_status(
            "Open this address in a browser, and keep it to yourself. Ctrl-C stops the server."
        )
        stdout.write(f"{address}\n".encode())
        stdout.flush()

    def excluded(path: Path) -> str | None:
        return OWN_OUTPUT if path.resolve().is_relative_to(folder.resolve()) else None

    with (
        _project_folder(project, inputs or []) as (folder, title),
        locked_project(folder) as opened,
    ):
        session = ProofSession(opened, options, reader)
        for source in find_scans(inputs or [], excluded, Reporter(print_error)):
            try:
                data = source.source()
                session.add(source.name, Path(data).read_bytes() if isinstance(data, str) else data)
            except OSError as error:
                print_error(f"{source.name}: {error.strerror}")
            except InputError as error:
                print_error(error)
        if inputs and not opened.entries:
            raise typer.Exit(1)
        if project is None:
            print_status(f"The corrections are kept in {folder}")
        serve(session, port, max_upload * 2**20, announce, title)


@contextmanager
def _project_folder(given: Path | None, inputs: list[str]) -> Iterator[tuple[Path, str | None]]:
    """Yield the folder that was given; or that of the inputs' document, with its title."""
    from vaasi.app.library import Library, data_folder, id_of, id_of_file, title_of

    if given:
        yield given, None
        return
    if not inputs:
        raise UsageError("name a file to proofread, or a project with --project")
    first, *others = paths = [Path(os.path.abspath(each)) for each in inputs]  # noqa: PTH100
    if not others and os.path.isfile(first):
        document = id_of_file(first.name, read_file(first))
    else:  # what they hold may grow
        document = id_of() if "-" in inputs else id_of(*map(os.fsencode, paths))
    title = first.name if os.path.isdir(first) else title_of(first.name)
    # Cancelled, so that a running application does not take its lock to read it.
    with Library(data_folder()).adding(document, title, is_cancelled=True) as folder:
        yield folder, title
