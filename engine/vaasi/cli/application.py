"""`vaasi app`: the application in the browser."""

import threading
import webbrowser
from typing import Annotated

import typer

from vaasi.cli import options as shared
from vaasi.cli.messages import print_status
from vaasi.cli.stdout import claim_stdout
from vaasi.options import Options
from vaasi.util.extras import require_extra

PROOF_MODULES = "flask", "waitress", "filelock", "platformdirs"

Port = Annotated[
    int,
    typer.Option(
        min=0,
        max=65535,
        metavar="N",
        help="Serve on this port; 0 means the last one, or any that is free.",
    ),
]


def application(
    browser: Annotated[
        bool, typer.Option(help="Open the page in your browser, or only print its address.")
    ] = True,
    port: Port = 0,
    languages: shared.Languages = None,
    numerals: shared.NumeralsOption = "european",
    models: shared.Models = None,
    plugins: shared.PluginFiles = None,
    jobs: shared.Jobs = None,
) -> None:
    """Turn scans into Word, Excel, PDF or text in the browser.

    Examples:
        vaasi app
        vaasi app --numerals keep
    """
    require_extra("proof", *PROOF_MODULES)
    from vaasi.app.instance import run_or_find
    from vaasi.app.library import Library, data_folder

    stdout = claim_stdout()
    options = Options(
        languages=languages,
        numerals=numerals,
        models=models or [],
        plugins=plugins or [],
        jobs=jobs,
    )

    def announce(address: str, is_own: bool) -> None:
        print_status(
            "vaasi is at this address; keep it to yourself. Ctrl-C or Quit stops it."
            if is_own
            else "vaasi is running already, with the options that it was started with."
        )
        stdout.write(f"{address}\n".encode())
        stdout.flush()
        if browser:  # some browsers return only when they are closed
            threading.Thread(target=webbrowser.open, args=[address], daemon=is_own).start()

    run_or_find(Library(data_folder()), options, port, announce)
