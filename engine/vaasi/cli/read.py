"""`vaasi read`: its options and its help."""

from pathlib import Path
from typing import Annotated, Any

import typer

from vaasi.batch.archives import MAX_UNPACKED
from vaasi.cli import options as shared
from vaasi.cli.reading import TIMEOUT, read_scans
from vaasi.formats.text_files import read_text
from vaasi.imaging.limits import Limits
from vaasi.options import Options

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
    ] = TIMEOUT,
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
    status = read_scans(
        inputs,
        options,
        output=output,
        formats=formats,
        pages=pages,
        list_left_out=list_left_out,
        overwrite=overwrite,
        no_clobber=no_clobber,
        resume=resume,
        password_file=password_file,
        report=report,
        timeout=timeout,
        scheduler=scheduler,
        max_unpacked=max_unpacked,
    )
    raise typer.Exit(status)
