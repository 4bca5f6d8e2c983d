"""Report a run's progress: messages, counts, the progress bar and the `--report` file."""

import json
import sys
from collections import Counter
from collections.abc import Callable, Sized
from contextlib import ExitStack
from pathlib import Path
from typing import Any, BinaryIO

from vaasi.batch.output_errors import output_error
from vaasi.batch.workers.jobs import Outcome

REPORT_VERSION = 1
NOTHING_READ = {"scripts": [], "words": 0, "confidence": None, "warnings": [], "seconds": None}

ReportEntry = dict[str, Any]


class Reporter(ExitStack):
    """Passes on failures and warnings, writes the report, and counts what happened."""

    def __init__(self, say: Callable[[str], None]) -> None:
        super().__init__()
        self._counts: Counter[str] = Counter()
        self._say = say
        self._report: tuple[Path, BinaryIO] | None = None
        self._unreported: list[ReportEntry] = []
        self._advance: Callable[[], None] = lambda: None

    @property
    def failed(self) -> bool:
        return self._counts["failed"] > 0

    def open_report(self, path: Path | None) -> None:
        """Start the report, once it is known that it replaces no input."""
        if path:
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                self._report = path, self.enter_context(path.open("wb", buffering=0))
            except OSError as error:
                raise output_error(path, error) from None
        for entry in self._unreported:
            self.report(entry)

    def show_progress(self, pages: int) -> None:
        if pages > 1 and sys.stderr.isatty():
            from rich import progress
            from rich.console import Console

            columns = (
                progress.BarColumn(),
                progress.MofNCompleteColumn(),
                "pages,",
                progress.TimeRemainingColumn(),
                "left",
            )
            # It draws only when told to, since with a thread of its own no worker is forked.
            bar = progress.Progress(
                *columns,
                console=Console(file=sys.stderr),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
            )
            task = self.enter_context(bar).add_task("", total=pages)
            self._advance = lambda: bar.update(task, advance=1, refresh=True)

    def fail(self, message: str) -> None:
        self._counts["failed"] += 1
        self._say(message)

    def note(self, message: str) -> None:
        self._say(message)

    def warn(self, message: str) -> None:
        self._say(f"warning: {message}")

    def pass_over(self, name: Path | str, reason: str) -> None:
        """Name something in a folder or an archive that is not read."""
        self._counts["passed over"] += 1
        self._say(f"passed over {name}: {reason}")

    def keep(self, output: Path, reason: str, is_failure: bool) -> None:
        """Name a file that stays in place of a new result."""
        self._counts["kept"] += 1
        self._counts["failed"] += is_failure
        self._say(f"{output} was not replaced: {reason}")

    def wait(self, output: object) -> None:
        self._say(f"waiting for another run that writes {output}")

    def count_read(self, warnings: Sized) -> None:
        self._counts["read"] += 1
        self._counts["warned about"] += len(warnings) > 0

    def summarize(self) -> None:
        """Say in one line what was read, warned about, failed and passed over."""
        counts = self._counts
        resumed = f" ({counts['resumed']} resumed)" if counts["resumed"] else ""
        parts = [f"{counts['read']} page{'s' * (counts['read'] != 1)} read{resumed}"]
        parts += [f"{counts[name]} {name}" for name in ("warned about", "failed", "passed over")]
        if counts["kept"]:
            parts.append(f"{counts['kept']} not replaced")
        self._say(", ".join(parts))

    def unreadable(self, name: str, message: str) -> None:
        """Note a file or folder of which not even the number of pages is known."""
        self.fail(message)
        entry = _entry(name, None, Outcome(message))
        self.report(entry) if self._report else self._unreported.append(entry)

    def page(self, name: str, number: int, outcome: Outcome, resumed: bool) -> ReportEntry:
        """Report one page, and return its entry."""
        entry = _entry(name, number, outcome)
        if outcome.error:
            self.fail(outcome.error)
        for warning in entry["warnings"]:
            self.warn(f"{name}, page {number}: {warning}")
        self.report(entry, resumed)
        if not resumed:
            self._advance()
        return entry

    def report(self, entry: ReportEntry, resumed: bool = False) -> None:
        if entry["status"] == "ok":
            self.count_read(entry["warnings"])
            self._counts["resumed"] += resumed
        if self._report:
            path, file = self._report
            line = json.dumps(entry | {"resumed": resumed}, ensure_ascii=False) + "\n"
            try:
                file.write(line.encode(errors="backslashreplace"))
            except OSError as error:
                raise output_error(path, error) from None


def _entry(name: str, number: int | None, outcome: Outcome) -> ReportEntry:
    place = {"version": REPORT_VERSION, "source": name, "page": number}
    return (
        place
        | {"status": "failed" if outcome.error else "ok", "error": outcome.error}
        | (outcome.summary or NOTHING_READ)
    )
