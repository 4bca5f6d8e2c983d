"""`vaasi read`: read scans and write the results."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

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
from vaasi.cli import options as shared
from vaasi.cli.messages import print_error, set_up_worker_messages, warn
from vaasi.cli.passwords import ask_for_passwords, load_passwords
from vaasi.cli.stdout import claim_stdout, refuse_binary_on_terminal
from vaasi.errors import UsageError
from vaasi.formats.text_files import read_text
from vaasi.host.commands import name_clashes
from vaasi.imaging.limits import Limits
from vaasi.options import Options
from vaasi.pipeline.reader import Reader
from vaasi.util.page_ranges import PageRanges
from vaasi.util.paths import path_key

RUNS = "Long runs"


def _limit(meaning: str) -> Any:
    return typer.Option(min=1, metavar="N", help=meaning, rich_help_panel=RUNS)


def _provider(purpose: str) -> Any:
    meaning = f"{purpose} with this provider, one of those that `vaasi plugins` lists."
    return typer.Option(metavar="NAME", help=meaning, rich_help_panel=shared.STAGES)


def read(
    inputs: Annotated[
        list[str],
        typer.Argument(
            help="Images, PDFs, ZIPs of pages, folders, or - for standard input.",
            metavar="INPUT...",
        ),
    ],
    output: shared.Output = None,
    formats: shared.Formats = None,
    list_left_out: shared.ListLeftOut = False,
    overwrite: shared.Overwrite = False,
    no_clobber: shared.NoClobber = False,
    languages: shared.Languages = None,
    layout: shared.LayoutOption = "page",
    numerals: shared.NumeralsOption = "european",
    pages: shared.Pages = None,
    whitelist: Annotated[
        str, typer.Option(metavar="CHARACTERS", help="Read only these characters.")
    ] = "",
    blacklist: Annotated[
        str, typer.Option(metavar="CHARACTERS", help="Never read these characters.")
    ] = "",
    user_words: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Prefer this file's words where the print is doubtful."),
    ] = None,
    ink_only: Annotated[
        bool, typer.Option("--ink-only", help="Do not guess at dots that failed to print.")
    ] = False,
    existing_text: shared.ExistingTextOption = "auto",
    password_file: shared.PasswordFile = None,
    jobs: shared.Jobs = None,
    debug_dir: Annotated[
        str | None,
        typer.Option(metavar="DIR", help="Draw the layout, words and structure in this folder."),
    ] = None,
    resume: Annotated[
        bool,
        typer.Option(
            "--resume",
            help="Redo only what is unfinished or changed, and replace no edited result.",
            rich_help_panel=RUNS,
        ),
    ] = False,
    report: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Write a JSON line for each page to this file.",
            rich_help_panel=RUNS,
        ),
    ] = None,
    timeout: Annotated[
        float,
        typer.Option(
            min=0,
            metavar="SECONDS",
            help="Give up on a page after this long; 0 means never.",
            rich_help_panel=RUNS,
        ),
    ] = 600,
    scheduler: Annotated[
        str | None,
        typer.Option(
            metavar="tcp://HOST:PORT", help="Read on a Dask cluster.", rich_help_panel=RUNS
        ),
    ] = None,
    max_pixels: Annotated[int, _limit("Refuse a page of more pixels.")] = Limits.max_pixels,
    max_pages: Annotated[int, _limit("Refuse a file of more pages.")] = Limits.max_pages,
    max_components: Annotated[
        int, _limit("Refuse a page with more patches of ink.")
    ] = Limits.max_components,
    max_unpacked: Annotated[
        int, _limit("Refuse a ZIP whose pages unpack to more megabytes.")
    ] = MAX_UNPACKED,
    engine: shared.EngineName = None,
    models: shared.Models = None,
    binarizer: Annotated[str | None, _provider("Tell ink from paper")] = None,
    deskewer: Annotated[str | None, _provider("Straighten pages")] = None,
    segmenter: Annotated[str | None, _provider("Find blocks and lines")] = None,
    script_identifier: Annotated[str | None, _provider("Tell scripts apart")] = None,
    structure: Annotated[
        str | None, _provider("Find order, paragraphs, headings and tables (unless it is none)")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help="Turn on a text filter by its option, with a value.",
            rich_help_panel=shared.STAGES,
        ),
    ] = None,
    plugins: shared.PluginFiles = None,
    disabled_plugins: shared.DisabledPlugins = None,
) -> None:
    """Read scans into text, hOCR, PDF and other formats.

    Examples:
        vaasi read page.png
        vaasi read book.pdf -o searchable.pdf -l tam+eng
        vaasi read scans/ -o out/ -f txt,hocr --report report.jsonl --resume
    """
    stdout = claim_stdout()
    options = Options(
        languages=languages,
        layout=layout,
        numerals=numerals,
        whitelist=whitelist,
        blacklist=blacklist,
        user_words=read_text(user_words).split() if user_words else [],
        ink_only=ink_only,
        jobs=jobs,
        debug_dir=debug_dir,
        max_pixels=max_pixels,
        max_pages=max_pages,
        max_components=max_components,
        engine=engine,
        models=models or [],
        binarizer=binarizer,
        deskewer=deskewer,
        segmenter=segmenter,
        script_identifier=script_identifier,
        structure=structure,
        settings=shared.parse_settings(settings),
        plugins=plugins or [],
        disabled_plugins=disabled_plugins or [],
    )
    if existing_text != "auto":  # the default must not change what resume state is stored under
        options["existing_text"] = existing_text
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
    raise typer.Exit(reporter.failed)
