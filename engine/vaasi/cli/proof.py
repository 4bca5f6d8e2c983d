"""`vaasi proof`: serve a proofreading project to the browser."""

from pathlib import Path
from typing import Annotated

import typer

from vaasi.batch.discovery import find_scans
from vaasi.batch.own_outputs import OWN_OUTPUT
from vaasi.batch.reporting import Reporter
from vaasi.cli import options as shared
from vaasi.cli.messages import print_error, print_status
from vaasi.cli.stdout import claim_stdout
from vaasi.errors import InputError
from vaasi.options import Options
from vaasi.pipeline.reader import Reader
from vaasi.util.extras import require_extra


def proof(
    project: Annotated[
        Path, typer.Option(metavar="DIR", help="Keep the corrections in this folder.")
    ],
    inputs: Annotated[
        list[str] | None, typer.Argument(help="Images, PDFs or folders to add.", metavar="INPUT...")
    ] = None,
    port: Annotated[
        int,
        typer.Option(
            min=0,
            max=65535,
            metavar="N",
            help="Serve on this port; 0 means the project's last one, or any that is free.",
        ),
    ] = 0,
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
        vaasi proof book.pdf --project book/
    """
    require_extra("proof", "flask", "waitress", "filelock")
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
    Reader(**options)  # a wrong option must not leave a new project behind

    def announce(address: str) -> None:
        print_status(
            "Open this address in a browser, and keep it to yourself. Ctrl-C stops the server."
        )
        stdout.write(f"{address}\n".encode())
        stdout.flush()

    def excluded(path: Path) -> str | None:
        return OWN_OUTPUT if path.resolve().is_relative_to(project.resolve()) else None

    with locked_project(project) as opened:
        session = ProofSession(opened, options)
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
        serve(session, port, max_upload * 2**20, announce)
