"""`vaasi-app`: start `vaasi app` from an icon, where there may be no console to print to."""

import html
import os
import sys
import tempfile
import traceback
import webbrowser
from pathlib import Path

from vaasi import cli


def main() -> None:
    """Run `vaasi app`. With no terminal, a failure to start is shown in the browser."""
    sys.argv[1:1] = ["app"]
    if sys.stderr and sys.stderr.isatty():
        cli.main()
        return
    for descriptor, stream in enumerate((sys.stdin, sys.stdout, sys.stderr)):
        if stream is None:  # as under pythonw.exe
            os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as log:
        sys.stdout = sys.stdout or log
        sys.stderr = log
        try:
            cli.main()
        except SystemExit as stop:
            if stop.code:
                log.seek(0)
                _show_failure(log.read())
            raise
        except Exception:
            _show_failure(traceback.format_exc())
            raise
        finally:
            sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__


def _show_failure(messages: str) -> None:
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".html", delete=False) as page:
        page.write(
            '<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>vaasi</title>'
            f"<h1>vaasi could not run</h1><pre>{html.escape(messages)}</pre>"
        )
    webbrowser.open(Path(page.name).as_uri())
