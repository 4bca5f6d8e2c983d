"""Adapting a line model to one book, and checking on lines held back that it gained."""

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

from fontTools.unicodedata import script as script_of

from vaasi.errors import InputError, UsageError
from vaasi.evaluation.scores import Comparison, ErrorCount
from vaasi.formats.line_pairs import LinePair
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.options import Options
from vaasi.pipeline.reader import Reader
from vaasi.stages import COMMON_SCRIPT
from vaasi.training.book_lines import BookLines
from vaasi.training.export import load_network
from vaasi.training.fine_tune import fine_tune
from vaasi.training.planning import Report
from vaasi.training.recipe import Recipe, Sample
from vaasi.training.rendering import normalizer_of
from vaasi.training.replay import replay_lines
from vaasi.util.text import normalize

MIN_LINES, MAX_LINES = 15, 2500  # a few minutes are too short to learn from more
HELD_BACK_SHARE, HELD_BACK = 0.12, (5, 200)  # and the fewest and most lines
STEPS_PER_LINE, STEPS = 12, (200, 1500)
RATE = 0.2  # of the usual
RENDERED_SHARE = 0.25
CLOSING_SECONDS = 20  # kept for writing and checking the model
SCRIPTLESS = {COMMON_SCRIPT, "Zinh"}


@dataclass(frozen=True)
class Adaptation:
    """What `vaasi adapt` is asked to do."""

    source: str  # of the lines, for messages
    lines: Sequence[LinePair]
    options: Options  # of the engine whose model is adapted
    fonts: Sequence[Path]
    text: Sequence[Path]
    deadline: float  # by `time.monotonic`
    seed: int


class Outcome(NamedTuple):
    """An adapted model, and the errors on the lines held back before and after."""

    model: bytes
    held_back: int
    before: ErrorCount
    after: ErrorCount


def adapt_model(job: Adaptation, report: Report) -> Outcome:
    recognizer = _recognizer_for(job)
    learnt, held = _split(job, recognizer, report)
    options = job.options | Options(languages=recognizer.name, layout="line", numerals="keep")
    before = _errors(held, options)
    with TemporaryDirectory() as folder:
        start, model = load_network(recognizer.model.path), Path(folder, "model.onnx")
        samples = [Sample(grey, recognizer.to_visual(text)) for grey, text in learnt]
        alphabet = set(start.alphabet).union(*(sample.labels for sample in samples))
        book = BookLines(samples, recognizer.model)
        texts = [line.text for line in learnt]
        rendered = replay_lines(recognizer, texts, job.fonts, job.text, Path(folder), report)
        if rendered is None:
            report(
                "no installed font has this script, so the model may forget other type; give --font"
            )
        else:
            report(f"mixing them with lines drawn in {len(rendered.faces.faces)} fonts")

        def draw(rng: Random) -> Sample:
            sample = rendered(rng) if rendered and rng.random() < RENDERED_SHARE else book(rng)
            return sample if alphabet.issuperset(sample.labels) else book(rng)

        steps = min(max(STEPS_PER_LINE * len(learnt), STEPS[0]), STEPS[1])
        recipe = Recipe(
            start.name,
            "".join(sorted(alphabet)),
            draw,
            draw,
            steps,
            start.shape,
            start.geometry,
            job.seed,
            RATE,
        )
        seconds = max(job.deadline - time.monotonic() - CLOSING_SECONDS, 1)
        fine_tune(recipe, start, seconds, model, report)
        after = _errors(held, options | {"models": [*options.get("models", ()), model]})
        return Outcome(model.read_bytes(), len(held), before, after)


def _scripts_in(text: str) -> Counter[str]:
    return Counter(script for script in map(script_of, text) if script not in SCRIPTLESS)


def _recognizer_for(job: Adaptation) -> LineRecognizer:
    """Return the recognizer of the script that the lines have most of."""
    scripts = _scripts_in("".join(line.text for line in job.lines))
    offered = [
        each
        for each in Reader(**job.options).pipeline.recognizers
        if isinstance(each, LineRecognizer)
    ]
    best = max(offered, key=lambda each: scripts[each.script], default=None)
    if best is None:
        raise UsageError("only a line model can be adapted; see `vaasi train --engine` for others")
    if (
        not job.options.get("languages")
        and scripts
        and scripts[best.script] < max(scripts.values())
    ):
        raise InputError(
            f"{job.source}: no installed language reads the script {scripts.most_common(1)[0][0]}"
        )
    return best


def _split(
    job: Adaptation, recognizer: LineRecognizer, report: Report
) -> tuple[list[LinePair], list[LinePair]]:
    readable = {recognizer.script, *_scripts_in(recognizer.model.alphabet)}
    respell = normalizer_of(recognizer)
    lines = [
        LinePair(grey, respell(text))
        for grey, text in job.lines
        if readable.issuperset(_scripts_in(text))
    ]
    if len(lines) < len(job.lines):
        report(f"left out {len(job.lines) - len(lines)} lines with words in another script")
    if len(lines) < MIN_LINES:
        raise InputError(
            f"{job.source}: adapting needs at least {MIN_LINES} corrected lines, not {len(lines)}"
        )
    Random(job.seed).shuffle(lines)
    del lines[MAX_LINES:]
    count = min(max(round(HELD_BACK_SHARE * len(lines)), HELD_BACK[0]), HELD_BACK[1])
    report(f"adapting {recognizer.name!r} on {len(lines) - count} lines, with {count} held back")
    return lines[count:], lines[:count]


def _errors(lines: Sequence[LinePair], options: Options) -> ErrorCount:
    engine = Reader(**options)
    readings = (
        Comparison("", normalize(text), normalize(engine.read(grey).text)) for grey, text in lines
    )
    return sum((each.characters for each in readings), ErrorCount())
