"""`vaasi eval`: score a folder of images against its ground truth."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import cv2
import typer

from vaasi.batch.output.outputs import protect_inputs
from vaasi.cli import options
from vaasi.cli.messages import print_error, printable, warn
from vaasi.errors import InputError, PluginError, VaasiError
from vaasi.evaluation.report import html_diff
from vaasi.evaluation.scores import Comparison, ErrorCount, confusions
from vaasi.formats.text_files import TRUTH_SUFFIX, read_text
from vaasi.imaging.file_types import SUFFIXES
from vaasi.pipeline.reader import Reader
from vaasi.util.atomic import replacing
from vaasi.util.text import normalize

WORST_SHOWN = 5
CONFUSIONS_SHOWN = 12
LONGEST_SHOWN = 24  # characters of a confusion


def evaluate(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="A folder of images, each with a NAME.gt.txt.")
    ],
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the differences to this file.")
    ] = None,
    lenient: Annotated[
        bool, typer.Option("--lenient", help="Ignore styles of quotes, dashes and hyphenation.")
    ] = False,
    languages: options.Languages = None,
    layout: options.LayoutOption = "page",
    numerals: options.NumeralsOption = "keep",
    engine: options.EngineName = None,
    models: options.Models = None,
    jobs: options.Jobs = None,
    plugins: options.PluginFiles = None,
) -> None:
    """Score a folder against its ground truth.

    Examples:
        vaasi eval scans/ --html diff.html
    """
    if jobs:
        cv2.setNumThreads(jobs)
    reader = Reader(
        languages=languages,
        layout=layout,
        numerals=numerals,
        engine=engine,
        models=models or [],
        jobs=jobs,
        plugins=plugins or [],
        emphasis=False,
    )
    pairs = _images_with_truth(folder)
    protect_inputs([*pairs, *pairs.values()], [html] if html else [])
    comparisons = []
    for image, truth in pairs.items():
        try:
            texts = (
                normalize(text, lenient) for text in (read_text(truth), reader.read(image).text)
            )
            comparisons.append(Comparison(printable(image.name), *texts))
        except (InputError, PluginError) as error:
            print_error(error)
    if comparisons:
        _summarize(comparisons)
    if comparisons and html:
        try:
            with replacing(html) as file:
                file.write(html_diff(comparisons).encode())
        except OSError as error:
            raise VaasiError(f"{html}: {error.strerror}") from error
    raise typer.Exit(len(comparisons) < len(pairs))


def _images_with_truth(folder: Path) -> dict[Path, Path]:
    try:
        files = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}") from error
    images = [path for path in files if path.suffix.lower() in SUFFIXES]
    pairs = {image: image.with_suffix(TRUTH_SUFFIX) for image in images}
    pairs = {image: truth for image, truth in pairs.items() if truth.exists()}
    if not pairs:
        raise InputError(f"{folder}: no image here has a NAME{TRUTH_SUFFIX} beside it")
    if len(pairs) < len(images):
        warn(f"{folder}: passed over {len(images) - len(pairs)} image(s) with no {TRUTH_SUFFIX}")
    return pairs


def _summarize(comparisons: Sequence[Comparison]) -> None:
    characters = sum((each.characters for each in comparisons), ErrorCount())
    words = sum((each.words for each in comparisons), ErrorCount())
    print(f"Images {len(comparisons)}")
    print(f"CER {characters} ({characters.edits} edits in {characters.length} characters)")
    print(f"WER {words} ({words.edits} edits in {words.length} words)")
    if not characters.edits:
        return
    print("\nMost edits")
    for each in sorted(comparisons, key=lambda each: -each.characters.edits)[:WORST_SHOWN]:
        if each.characters.edits:
            print(f"{each.characters.edits:6}  {each.name} (CER {each.characters})")
    print("\nCommonest confusions (truth → read)")
    for (truth, reading), count in confusions(comparisons).most_common(CONFUSIONS_SHOWN):
        print(f"{count:6}  {_shown(truth)} → {_shown(reading)}")


def _shown(text: str) -> str:
    shortened = text if len(text) <= LONGEST_SHOWN else text[:LONGEST_SHOWN] + "…"
    return printable(shortened.replace(" ", "␣")) or "∅"
