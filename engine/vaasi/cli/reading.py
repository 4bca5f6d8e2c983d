"""What `vaasi read` does once its command line is parsed. It needs no Typer."""

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from vaasi.batch.archives import MAX_UNPACKED
from vaasi.batch.discovery import find_scans, without_djvu_parts
from vaasi.batch.output.ledger import Ledger, digest
from vaasi.batch.output.outputs import Destination, protect_inputs
from vaasi.batch.output.overwriting import EXISTS, OverwritePolicy, replaceable
from vaasi.batch.output.own_outputs import OWN_OUTPUT, earlier_results, excluding
from vaasi.batch.output.writing import OutputWriter
from vaasi.batch.reporting import Reporter
from vaasi.batch.run import Run
from vaasi.batch.state import taking_turns
from vaasi.cli.messages import print_error, set_up_worker_messages, warn
from vaasi.cli.passwords import ask_for_passwords, load_passwords
from vaasi.cli.stdout import claim_stdout, refuse_binary_on_terminal
from vaasi.errors import UsageError
from vaasi.host.commands import name_clashes
from vaasi.options import Options
from vaasi.pipeline.build import limits_of
from vaasi.pipeline.reader import Reader
from vaasi.util.page_ranges import PageRanges
from vaasi.util.paths import path_key

TIMEOUT = 600  # seconds for a page
# Resume state is stored under the options that are not empty, so these are always given.
DEFAULT_OPTIONS = Options(layout="page", numerals="european")


def read_scans(
    inputs: Sequence[str],
    options: Options,
    *,
    output: str | None = None,
    formats: str | None = None,
    pages: str | None = None,
    list_left_out: bool = False,
    overwrite: bool = False,
    no_clobber: bool = False,
    resume: bool = False,
    password_file: Path | None = None,
    report: Path | None = None,
    timeout: float = TIMEOUT,
    scheduler: str | None = None,
    max_unpacked: int = MAX_UNPACKED,
) -> int:
    """Read the inputs, write the results, and return the exit status."""
    stdout, options = claim_stdout(), DEFAULT_OPTIONS | options
    debug_dir, max_pages = options.get("debug_dir"), limits_of(options).max_pages
    reader = Reader(**options)
    for clash in name_clashes(reader.host, "read"):
        warn(clash)
    load_passwords(password_file)
    destination = Destination(output, formats, reader.host)
    if not any(getattr(writer, "shows_emphasis", False) for writer in destination.writers):
        options["emphasis"], reader.pipeline = False, replace(reader.pipeline, emphasis=None)
    PageRanges(pages)
    if resume and destination.path is None:
        raise UsageError("--resume needs -o, since it keeps its state beside the output")
    refuse_binary_on_terminal(stdout, destination)
    allowed = replaceable(overwrite, no_clobber, resume)
    ledger = Ledger(destination.folder or Path())
    with Reporter(print_error) as reporter:
        excluded = excluding(
            [destination.path if destination.is_folder else None, debug_dir], inputs
        )
        found = without_djvu_parts(find_scans(inputs, excluded, reporter, max_pages, max_unpacked))
        results = earlier_results(found, destination, ledger, reader.host.providers("writer"))
        for each in results:
            reporter.pass_over(each.name, OWN_OUTPUT)
        sources = [each for each in found if each not in results]
        tasks = destination.plan(sources)
        files = [path for task in tasks for path in task.files]
        scans = {name for each in sources if each.data is None for name in (each.file, *each.parts)}
        protect_inputs(scans, [*files, *filter(None, [report])])
        ask_for_passwords(each.name for each in sources)
        if any(task.is_resumable for task in tasks):
            # The same command, started again before it has ended, would read every page twice.
            command = digest([*map(path_key, [*inputs, str(output)])], formats, pages)
            reporter.enter_context(taking_turns(ledger, command, partial(reporter.wait, output)))
        if no_clobber and report and os.path.isfile(report):
            reporter.keep(report, *EXISTS)
        else:
            reporter.open_report(report)
        policy = OverwritePolicy(allowed, destination.path, set(results.values()))
        writer = OutputWriter(reader, stdout, reporter, policy, ledger, list_left_out)
        Run(
            reader,
            options,
            reporter,
            writer,
            pages,
            resume,
            timeout or None,
            scheduler,
            worker_initializer=set_up_worker_messages,
        ).execute(tasks)
    if any(map(os.path.isdir, inputs)) or any(each.member for each in sources):
        reporter.summarize()
    return int(reporter.failed)
